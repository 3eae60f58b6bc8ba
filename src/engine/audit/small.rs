//! The audit by a server that expects small coefficients. That server takes each entry of V as a
//! whole number c between −q/2 and q/2, and gives it the weight 1/max(1, c²).

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::engine::algebra::{Fraction, Matrix, Symbol};
use crate::engine::protocol::contract::inference::Needed;
use crate::engine::protocol::contract::size::rough_power;
use crate::engine::protocol::exchange::setting::Setting;

/// The most matrices that are tried as bases of one span.
const MAX_BASES: f64 = 2500.0;
/// The most multipliers tried on each row of an echelon form whose span is past `MAX_BASES`.
const MULTIPLIERS: u64 = 256;
/// The most bits, in all, for which weights are exact fractions. Larger ones take too long to add.
const MAX_EXACT_BITS: usize = 20_000;

/// The posterior of a server that expects small coefficients.
pub struct Guess {
    /// The probability of each candidate, in the order of the audit's candidates.
    pub probabilities: Vec<Fraction>,
    pub leaked_bits: f64,
    /// Whether only the smallest V found for each span was weighed, and not all of its bases.
    pub rough: bool,
}

impl Guess {
    /// The index of the likeliest candidate, or `None` if no single one is likeliest.
    pub fn favourite(&self) -> Option<usize> {
        let chances = self.probabilities.iter().map(Fraction::to_f64);
        let best = chances.clone().fold(0.0, f64::max);
        chances
            .positions(|chance| best > 0.0 && chance == best)
            .exactly_one()
            .ok()
    }
}

/// The mean weight of the V that one candidate could have.
pub(super) struct Smallness {
    ln: f64,
    exact: Option<BigRational>,
}

/// Weighs candidates by how small their V is. It has nothing to do with the scales δ.
pub(super) struct Scales<'a> {
    setting: &'a Setting,
    exact: bool,
    rough: bool,
}

impl<'a> Scales<'a> {
    pub fn new(setting: &'a Setting, candidates: usize) -> Self {
        let (rows, modulus) = (setting.shape.combinations(), setting.field.modulus());
        let rough = setting.sends_echelon_form()
            && rough_power(modulus as usize, (rows * rows) as f64) > MAX_BASES;
        let bits = candidates * rows * setting.shape.support() * 2 * (modulus.ilog2() as usize + 1);
        Self {
            setting,
            exact: !rough && bits <= MAX_EXACT_BITS,
            rough,
        }
    }

    fn size(&self, symbol: Symbol) -> u64 {
        self.setting.field.centred(symbol).unsigned_abs().max(1)
    }

    fn ln_weight(&self, entries: &[Symbol]) -> f64 {
        -2.0 * entries
            .iter()
            .map(|&symbol| (self.size(symbol) as f64).ln())
            .sum::<f64>()
    }

    pub fn weigh(&self, needed: &Needed) -> Smallness {
        let options: Vec<Matrix> = match needed {
            Needed::Any => vec![Matrix::default()],
            Needed::Exactly(coefficients) => vec![coefficients.clone()],
            Needed::Span(span) if self.rough => vec![Matrix::from_rows(
                span.rows().map(|row| self.smallest_multiple(row)),
            )],
            Needed::Span(span) => self.bases(span),
        };
        let weight = |option: &Matrix| {
            let squares = option
                .entries()
                .iter()
                .map(|&symbol| BigInt::from(self.size(symbol)).pow(2));
            BigRational::new(1.into(), squares.product::<BigInt>() * options.len())
        };
        let logarithms: Vec<f64> = options
            .iter()
            .map(|option| self.ln_weight(option.entries()))
            .collect();
        Smallness {
            ln: ln_sum(&logarithms) - (options.len() as f64).ln(),
            exact: self.exact.then(|| options.iter().map(weight).sum()),
        }
    }

    fn smallest_multiple(&self, row: &[Symbol]) -> Vec<Symbol> {
        let field = self.setting.field;
        let multiples =
            (1..=MULTIPLIERS.min(field.modulus() / 2)).map(|factor| field.scaled(factor, row));
        multiples
            .max_by(|left, right| self.ln_weight(left).total_cmp(&self.ln_weight(right)))
            .unwrap_or_default()
    }

    fn bases(&self, span: &Matrix) -> Vec<Matrix> {
        let (field, rows) = (self.setting.field, span.height());
        let tables = std::iter::repeat_n(0..field.modulus(), rows * rows).multi_cartesian_product();
        let changes = tables
            .map(|entries| Matrix::from_rows(entries.chunks(rows)))
            .filter(|change| change.rank(field) == rows);
        changes
            .map(|change| change.times(field, span))
            .filter(|basis| self.setting.admits(basis))
            .collect()
    }

    /// The posterior, from each candidate's probability under a uniform V and its smallness. A
    /// candidate that is ruled out is `None`.
    pub fn guess(&self, candidates: &[Option<(&BigRational, Smallness)>]) -> Guess {
        let probabilities: Vec<Fraction> = if self.exact {
            let weights = candidates.iter().map(|candidate| {
                let (share, smallness) = candidate.as_ref()?;
                Some(*share * smallness.exact.as_ref()?)
            });
            let total: BigRational = weights.clone().flatten().sum();
            let chances = weights.map(|weight| weight.map(|it| it / &total).unwrap_or_default());
            chances.map(Fraction::exact).collect()
        } else {
            let logarithms = candidates.iter().map(|candidate| {
                let (share, smallness) = candidate.as_ref()?;
                Some(share.to_f64().unwrap_or(0.0).ln() + smallness.ln)
            });
            let total = ln_sum(&logarithms.clone().flatten().collect_vec());
            let chance = |ln: f64| Fraction::estimate((ln - total).exp());
            logarithms
                .map(|ln| ln.map_or(Fraction::new(0, 1), chance))
                .collect()
        };
        let chances = probabilities
            .iter()
            .map(Fraction::to_f64)
            .filter(|&chance| chance > 0.0);
        let entropy: f64 = chances.map(|chance| -chance * chance.log2()).sum();
        // Rounding error must not show as a leak, or as a negative one.
        let leaked_bits = Some((candidates.len() as f64).log2() - entropy)
            .filter(|&bits| bits > 1e-9)
            .unwrap_or(0.0);
        Guess {
            probabilities,
            leaked_bits,
            rough: self.rough,
        }
    }
}

/// ln Σ e^x, with no underflow.
pub(super) fn ln_sum(logarithms: &[f64]) -> f64 {
    let top = logarithms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    top + logarithms
        .iter()
        .map(|ln| (ln - top).exp())
        .sum::<f64>()
        .ln()
}
