//! Reads one output's numbers from the symbols of a result, and writes them as decimals.

use num_bigint::{BigInt, Sign};

use crate::engine::algebra::{Field, Symbol};
use crate::engine::protocol::problem::demand::RowMix;
use crate::engine::protocol::problem::demand_text::Decimal;
use crate::engine::wording::{counted, list};

/// The decimal digits in a limb. That leaves 10 of q's 18 digits for a demand's coefficients.
pub const LIMB_DIGITS: u32 = 8;

/// How one output reads as a table's numbers.
#[derive(Clone, Debug)]
pub struct Readout {
    field: Field,
    /// The output's fixed-point scale: its parts add up to the numbers times 10^places.
    pub places: u32,
    /// How many positions one number takes.
    limbs: usize,
    parts: Vec<Part>,
    /// The row of the result that is this output times 10^places, if one is.
    pub own_row: Option<usize>,
    /// What the user adds to each number. No query depends on it.
    pub constant: Decimal,
    /// For each of the table's rows, whether its result needs a missing value.
    pub missing: Vec<bool>,
    /// The most decimal places to write.
    pub round: Option<u32>,
}

/// One limb of one piece of an output. It adds a centred symbol times 10^exponent to its number.
#[derive(Clone, Debug)]
struct Part {
    /// The limb's place among the positions of a number, the highest first.
    limb: usize,
    /// The rows of the result that give the symbol.
    sources: RowMix,
    exponent: u32,
    /// 10^exponent, if it fits.
    weight: Option<i128>,
}

impl Readout {
    /// A readout of the constant alone, to which pieces can be added.
    pub fn new(
        field: Field,
        places: u32,
        limbs: usize,
        constant: Decimal,
        missing: Vec<bool>,
    ) -> Self {
        Self {
            field,
            places,
            limbs,
            parts: Vec::new(),
            own_row: None,
            constant,
            missing,
            round: None,
        }
    }

    /// Adds a piece that is this mix of the result's rows, times 10^shift. Its limb `i` ends in
    /// `zeros[i]` zeros, which are divided out mod q.
    pub fn add_piece(&mut self, mix: &RowMix, zeros: &[u32], shift: u32) {
        let field = self.field;
        self.own_row = match mix[..] {
            [] => return,
            [(row, 1)] if shift == 0 && self.parts.is_empty() => Some(row),
            _ => None,
        };
        for (limb, &zeros) in zeros.iter().enumerate() {
            let below = (self.limbs - 1 - limb) as u32;
            let exponent = shift + zeros + below * LIMB_DIGITS;
            let factor = field.inverse(field.pow(field.reduce(10), zeros.into()));
            let sources = mix
                .iter()
                .map(|&(row, weight)| (row, field.mul(weight, factor)));
            self.parts.push(Part {
                limb,
                sources: sources.collect(),
                exponent,
                weight: 10i128.checked_pow(exponent),
            });
        }
    }

    pub fn limbs(&self) -> usize {
        self.limbs
    }

    /// The decimal places of a number with its constant, before any rounding.
    fn total_places(&self) -> u32 {
        self.places.max(self.constant.places)
    }

    #[inline]
    fn values<'a>(
        &'a self,
        result: &'a [Vec<Symbol>],
        row: usize,
    ) -> impl Iterator<Item = (i64, &'a Part)> {
        self.parts.iter().map(move |part| {
            let position = row * self.limbs + part.limb;
            let symbol = match part.sources[..] {
                [(source, 1)] => result[source][position],
                _ => {
                    let sources = part.sources.iter();
                    self.field.sum_products(
                        sources.map(|&(source, weight)| (weight, result[source][position])),
                    )
                }
            };
            (self.field.centred(symbol), part)
        })
    }

    /// How the number at a position of the result is read, in a sentence or two.
    pub fn working(&self, result: &[Vec<Symbol>], position: usize) -> Vec<String> {
        let row = position / self.limbs;
        let Some(number) = self.text(result, row) else {
            return vec!["A cell that it needs is empty, so the result is left empty".into()];
        };
        let present = self.values(result, row).filter(|&(value, _)| value != 0);
        let terms = present.map(|(value, part)| match part.exponent {
            0 => value.to_string(),
            exponent => format!("{value}·10^{exponent}"),
        });
        let sum = list(terms.collect::<Vec<String>>().iter(), " + ", 6).replace("+ -", "- ");
        let sum = if sum.is_empty() { "0" } else { &sum };
        let parts = match self.own_row.is_some() {
            true if self.limbs == 1 && self.parts[0].exponent == 0 => None,
            true if self.limbs > 1 => Some(format!(
                "Positions {} to {} are the limbs of one number: {sum}",
                row * self.limbs + 1,
                (row + 1) * self.limbs,
            )),
            _ => Some(format!(
                "Put together from the sums Z, the output's number is {sum}"
            )),
        };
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
        parts.into_iter().chain([divided]).collect()
    }

    /// One of the table's rows as a float, or `None` if it needs a missing value or is too large.
    pub fn float(&self, result: &[Vec<Symbol>], row: usize) -> Option<f64> {
        let power = |exponent: u32, places: u32| 10f64.powi(exponent as i32 - places as i32);
        let present = self.values(result, row).filter(|&(value, _)| value != 0);
        let terms = present.map(|(value, part)| value as f64 * power(part.exponent, self.places));
        let sum = terms.sum::<f64>() + self.constant.digits as f64 * power(0, self.constant.places);
        (!self.missing[row] && sum.is_finite()).then_some(sum)
    }

    /// The decimal for one of the table's rows, with no trailing zeros. `None` if it needs a
    /// missing value.
    pub fn text(&self, result: &[Vec<Symbol>], row: usize) -> Option<String> {
        let mut text: Vec<u8> = Vec::new();
        self.write(result, row, &mut text);
        String::from_utf8(text).ok().filter(|text| !text.is_empty())
    }

    /// Appends the decimal that [`Self::text`] returns, or nothing if it needs a missing value.
    pub fn write(&self, result: &[Vec<Symbol>], row: usize, out: &mut Vec<u8>) {
        if self.missing[row] {
            return;
        }
        let add = |sum: i128, (value, part): (i64, &Part)| match value {
            // The product of two 64-bit numbers needs no check, which would be slow.
            _ if part.exponent <= 18 => {
                sum.checked_add(i128::from(part.weight? as i64) * i128::from(value))
            }
            0 => Some(sum),
            _ => sum.checked_add(part.weight?.checked_mul(value.into())?),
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
        let term = |(value, part): (i64, &Part)| power(part.exponent + shifts[0]) * value;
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
