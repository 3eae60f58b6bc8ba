//! What a scheme needs, by formula, so that a refusal allocates nothing.

use crate::engine::protocol::limits::{MAX_BLOCK, MAX_DATABASE, MAX_ROWS, MAX_UPLOAD, MAX_WORK};
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::{count, magnitude};

/// What a scheme needs for one block. The counts are floats because they can be astronomical.
#[derive(Clone, Debug, Default)]
pub struct Size {
    pub block: f64,
    /// The block's length as an exact count, or `None` if it is far past every limit.
    pub block_length: Option<usize>,
    /// The block as a formula, such as `2^35`, for when the number says little.
    pub block_formula: Option<String>,
    /// Rows in all query tables together, sent or not.
    pub rows: f64,
    /// Symbols in all queries together.
    pub upload: f64,
    /// How many of the uploaded symbols are positions in a block, which take fewer bits.
    pub positions: f64,
    /// Multiplications in the costliest table that the user or a server builds.
    pub work: f64,
}

fn exact_power(base: usize, exponent: f64) -> Option<usize> {
    // The cast saturates, which only a base of 0 or 1 survives.
    base.checked_pow(exponent as u32)
}

/// `base` to the power `exponent`: exact wherever a run could be built, and an estimate beyond.
pub fn rough_power(base: usize, exponent: f64) -> f64 {
    exact_power(base, exponent).map_or_else(|| (base as f64).powf(exponent), |power| power as f64)
}

impl Size {
    /// A size with a block of N·(N/g)^(exponent − 1), where g = gcd(N, T), and its other counts at
    /// zero. At T = 1 the block is N^exponent. Spare servers do not count in N.
    pub fn power_block(shape: Shape, exponent: f64) -> Self {
        let shape = shape.without_spares();
        let base = shape.ratio().1;
        let factor = shape.servers() / base;
        let lead = if factor > 1 {
            format!("{factor}·")
        } else {
            String::new()
        };
        let formula = if exponent < 1e9 {
            format!("{lead}{base}^{exponent}")
        } else {
            format!("{lead}{base}^({})", magnitude(exponent))
        };
        let exact = exact_power(base, exponent).and_then(|power| power.checked_mul(factor));
        let size = exact.map_or_else(
            || Self::vast_block(factor as f64 * rough_power(base, exponent)),
            Self::plain_block,
        );
        Self {
            block_formula: Some(formula),
            ..size
        }
    }

    pub fn plain_block(block_length: usize) -> Self {
        Self {
            block_length: Some(block_length),
            ..Self::vast_block(block_length as f64)
        }
    }

    /// A size whose block is too long to count exactly, with its other counts at zero.
    pub fn vast_block(block: f64) -> Self {
        Self {
            block,
            ..Self::default()
        }
    }

    pub fn block_text(&self) -> String {
        match &self.block_formula {
            Some(formula) if self.block > MAX_BLOCK as f64 => formula.clone(),
            _ => magnitude(self.block),
        }
    }

    /// The first limit that this size exceeds, as the end of the sentence "the scheme needs…".
    pub fn excess(&self, shape: Shape, max_block: usize) -> Option<String> {
        if self.block_length.is_none_or(|length| length > max_block) {
            let exact = match &self.block_formula {
                Some(_) if (MAX_BLOCK as f64 + 1.0..1e15).contains(&self.block) => {
                    format!(" = {}", count(self.block as usize))
                }
                _ => String::new(),
            };
            return Some(format!(
                "a block of {}{exact} symbols (the limit is {})",
                self.block_text(),
                count(max_block)
            ));
        }
        let database = self.block * shape.messages() as f64;
        let limits = [
            (database, MAX_DATABASE as f64, "database symbols"),
            (self.rows, MAX_ROWS as f64, "query rows"),
            (self.upload, MAX_UPLOAD as f64, "uploaded symbols"),
            (self.work, MAX_WORK, "multiplications"),
        ];
        let (needed, limit, what) = limits
            .into_iter()
            .find(|(needed, limit, _)| needed > limit)?;
        let [needed, limit] = [needed, limit].map(magnitude);
        Some(format!("{needed} {what} (the limit is {limit})"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_an_exact_power_or_refused() {
        let size =
            |servers, exponent| Size::power_block(Shape::new(servers, 1, 1, 1).unwrap(), exponent);
        for (servers, exponent, length) in [
            (3, 12.0, 531_441),
            (7, 7.0, 823_543),
            (101, 3.0, 1_030_301),
            (1, 1e300, 1),
        ] {
            assert_eq!(size(servers, exponent).block_length, Some(length));
        }
        assert_eq!(size(2, 1e300).block_length, None);
    }
}
