//! The words and units that a table brings to a run.

use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use serde::{Serialize, Serializer};

use crate::engine::algebra::{Field, Symbol};
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::problem::demand_text::Decimal;
use crate::engine::wording::{counted, list};

/// The decimal digits in a limb. That leaves 10 of q's 18 digits for a demand's coefficients.
pub const LIMB_DIGITS: u32 = 8;

#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub names: Names,
    /// The name of each row of a table's result, or its formula as it was typed if it has none.
    pub outputs: Vec<String>,
    /// The most by which rounded weights can move a number of the result. 0 if it is exact.
    pub error: f64,
    /// How to read each row of the result as decimals. Empty if the result is plain symbols.
    pub readouts: Vec<Readout>,
    /// The columns that are copied to the output.
    pub kept: Arc<[KeptColumn]>,
    /// What the user should know about how the demand was read.
    pub notices: Vec<String>,
}

impl Labels {
    /// How many positions one number takes.
    pub fn limbs(&self) -> usize {
        self.readouts.first().map_or(1, Readout::limbs)
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct KeptColumn {
    pub name: String,
    pub cells: Texts,
}

/// Many short texts in one buffer.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
    }

    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[index]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }
}

impl Serialize for Texts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// How a row of the result reads as a table's numbers.
#[derive(Clone, Debug)]
pub struct Readout {
    field: Field,
    /// The result's fixed-point scale: its symbols stand for the numbers times 10^places.
    pub places: u32,
    /// The limbs of one number, the highest first.
    limbs: Vec<Limb>,
    /// What the user adds to each number. No query depends on it.
    pub constant: Decimal,
    /// For each of the table's rows, whether its result needs a missing value.
    pub missing: Vec<bool>,
    /// The most decimal places to write.
    pub round: Option<u32>,
}

/// How to read one limb: it adds `centred(symbol·factor) · 10^exponent` to its number.
#[derive(Clone, Copy, Debug)]
struct Limb {
    factor: Symbol,
    exponent: u32,
    /// 10^exponent, if it fits.
    weight: Option<i128>,
}

impl Readout {
    /// A readout for a result whose limb `i` ends in `zeros[i]` zeros, which are divided out mod q.
    pub fn new(
        field: Field,
        places: u32,
        zeros: Vec<u32>,
        constant: Decimal,
        missing: Vec<bool>,
    ) -> Self {
        let limb = |(below, &zeros): (usize, &u32)| {
            let exponent = zeros + below as u32 * LIMB_DIGITS;
            Limb {
                factor: field.inverse(field.pow(field.reduce(10), zeros.into())),
                exponent,
                weight: 10i128.checked_pow(exponent),
            }
        };
        Self {
            field,
            places,
            limbs: zeros.iter().rev().enumerate().map(limb).rev().collect(),
            constant,
            missing,
            round: None,
        }
    }

    pub fn limbs(&self) -> usize {
        self.limbs.len()
    }

    /// The decimal places of a number with its constant, before any rounding.
    fn total_places(&self) -> u32 {
        self.places.max(self.constant.places)
    }

    #[inline]
    fn values<'a>(
        &'a self,
        result: &'a [Symbol],
        row: usize,
    ) -> impl Iterator<Item = (i64, &'a Limb)> {
        let symbols = result[row * self.limbs()..].iter().zip(&self.limbs);
        symbols.map(|(&symbol, limb)| {
            let divided = match limb.factor {
                1 => symbol,
                factor => self.field.mul(symbol, factor),
            };
            (self.field.centred(divided), limb)
        })
    }

    /// How the number at a position of the result is read, in a sentence or two.
    pub fn working(&self, result: &[Symbol], position: usize) -> Vec<String> {
        let row = position / self.limbs();
        let Some(number) = self.text(result, row) else {
            return vec!["A cell that it needs is empty, so the result is left empty".into()];
        };
        let present = self.values(result, row).filter(|&(value, _)| value != 0);
        let terms = present.map(|(value, limb)| match limb.exponent {
            0 => value.to_string(),
            exponent => format!("{value}·10^{exponent}"),
        });
        let sum = list(terms.collect::<Vec<String>>().iter(), " + ", 6).replace("+ -", "- ");
        let limbs = (self.limbs() > 1).then(|| {
            format!(
                "Positions {} to {} are the limbs of one number: {}",
                row * self.limbs() + 1,
                (row + 1) * self.limbs(),
                if sum.is_empty() { "0" } else { &sum }
            )
        });
        let constant = (self.constant.digits != 0).then_some(", plus the constant");
        let rounded = self.round.filter(|&round| round < self.total_places());
        let rounded =
            rounded.map(|round| format!(" and rounded to {}", counted(round as usize, "place")));
        let divided = format!(
            "Divided by 10^{}{}{}, that is {number}",
            self.places,
            constant.unwrap_or_default(),
            rounded.unwrap_or_default()
        );
        limbs.into_iter().chain([divided]).collect()
    }

    /// One of the table's rows as a float, or `None` if it needs a missing value or is too large.
    pub fn float(&self, result: &[Symbol], row: usize) -> Option<f64> {
        let power = |exponent: u32, places: u32| 10f64.powi(exponent as i32 - places as i32);
        let present = self.values(result, row).filter(|&(value, _)| value != 0);
        let terms = present.map(|(value, limb)| value as f64 * power(limb.exponent, self.places));
        let sum = terms.sum::<f64>() + self.constant.digits as f64 * power(0, self.constant.places);
        (!self.missing[row] && sum.is_finite()).then_some(sum)
    }

    /// The decimal for one of the table's rows, with no trailing zeros. `None` if it needs a
    /// missing value.
    pub fn text(&self, result: &[Symbol], row: usize) -> Option<String> {
        let mut text: Vec<u8> = Vec::new();
        self.write(result, row, &mut text);
        String::from_utf8(text).ok().filter(|text| !text.is_empty())
    }

    /// Appends the decimal that [`Self::text`] returns, or nothing if it needs a missing value.
    pub fn write(&self, result: &[Symbol], row: usize, out: &mut Vec<u8>) {
        if self.missing[row] {
            return;
        }
        let add = |sum: i128, (value, limb): (i64, &Limb)| match value {
            // The product of two 64-bit numbers needs no check, which would be slow.
            _ if limb.exponent <= 18 => {
                sum.checked_add(i128::from(limb.weight? as i64) * i128::from(value))
            }
            0 => Some(sum),
            _ => sum.checked_add(limb.weight?.checked_mul(value.into())?),
        };
        let shifts = [self.places, self.constant.places].map(|it| self.total_places() - it);
        let shifted = |number: i128, shift: u32| number.checked_mul(10i128.checked_pow(shift)?);
        let with_constant = |sum: i128| match self.constant {
            Decimal {
                digits: 0,
                places: 0,
            } => Some(sum),
            Decimal { digits, .. } => {
                shifted(sum, shifts[0])?.checked_add(shifted(digits, shifts[1])?)
            }
        };
        if let Some(sum) = self
            .values(result, row)
            .try_fold(0, add)
            .and_then(with_constant)
        {
            let mut buffer = itoa::Buffer::new();
            let digits = match u64::try_from(sum.unsigned_abs()) {
                Ok(size) => buffer.format(size),
                Err(_) => buffer.format(sum.unsigned_abs()),
            };
            return self.write_digits(sum < 0, digits.as_bytes(), out);
        }
        let power = |exponent: u32| BigInt::from(10).pow(exponent);
        let term = |(value, limb): (i64, &Limb)| power(limb.exponent + shifts[0]) * value;
        let sum: BigInt = self.values(result, row).map(term).sum();
        let sum = sum + power(shifts[1]) * self.constant.digits;
        let digits = sum.magnitude().to_string();
        self.write_digits(sum.sign() == Sign::Minus, digits.as_bytes(), out);
    }

    /// Appends `digits / 10^places`. A half is rounded away from zero, as spreadsheets do it.
    fn write_digits(&self, negative: bool, digits: &[u8], out: &mut Vec<u8>) {
        let (before_sign, places) = (out.len(), self.total_places() as usize);
        out.extend(negative.then_some(b'-'));
        let start = out.len();
        out.resize(start + (places + 1).saturating_sub(digits.len()), b'0');
        out.extend_from_slice(digits);
        let mut point = out.len() - places;
        if let Some(round) = self.round.filter(|&round| (round as usize) < places) {
            let end = point + round as usize;
            let rounds_up = out[end] >= b'5';
            out.truncate(end);
            if rounds_up {
                let nines = out[start..].iter().rev().take_while(|&&it| it == b'9');
                let first_nine = end - nines.count();
                out[first_nine..].fill(b'0');
                if first_nine > start {
                    out[first_nine - 1] += 1;
                } else {
                    out.insert(start, b'1');
                    point += 1;
                }
            }
        }
        while out.len() > point && out.last() == Some(&b'0') {
            out.pop();
        }
        if out.len() > point {
            out.insert(point, b'.');
        } else if out[before_sign..] == *b"-0" {
            out.remove(before_sign);
        }
    }
}
