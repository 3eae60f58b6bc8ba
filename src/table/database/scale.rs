//! Turns exact numbers into symbols: a scale for each column, and limbs if the numbers are long.
//!
//! One query serves every position, so the limbs of a number can lie at positions side by side.
//! For that, a limb must mean the same in every column: they share one scale. All of this follows
//! from the data alone.

use itertools::Itertools;
use num_traits::PrimInt;

use super::readout::LIMB_DIGITS;
use crate::engine::algebra::{Field, Symbol};
use crate::engine::protocol::limits::MAX_DATABASE;
use crate::table::reading::fast_numbers::POWERS_OF_TEN;
use crate::table::reading::number::Exact;
use crate::table::reading::series::Series;

/// The most digits that a table may span with no limbs. It leaves 6 digits for the coefficients.
const MAX_UNCUT_DIGITS: i32 = 12;
/// The most limbs that a large table gets, which is enough for floats of any usual size.
const USUAL_LIMBS: usize = 9;
/// The most limbs that a table within `SMALL_DATABASE` symbols gets, which is enough for any float.
pub const MAX_LIMBS: usize = 96;
const SMALL_DATABASE: usize = 1 << 23;
const LIMB: u64 = 10u64.pow(LIMB_DIGITS);

/// The digits that a column's numbers reach, before and after the point.
#[derive(Clone, Copy, Debug, Default)]
pub struct DigitRange {
    /// The digits before the point. It is negative if every number is below 0.1.
    pub whole: i32,
    pub places: u32,
}

impl DigitRange {
    pub fn of(series: &Series) -> Self {
        let (mut largest, mut needed) = ([0u64; 256], 0);
        for (&digits, &places) in series.digits.iter().zip(&series.places) {
            let size = (digits as i64).unsigned_abs();
            if size > largest[usize::from(places)] {
                largest[usize::from(places)] = size;
            }
            if places > needed {
                let (mut size, mut places) = (size, places);
                while places > needed && size.is_multiple_of(10) {
                    (size, places) = (size / 10, places - 1);
                }
                needed = places;
            }
        }
        let long = || series.summary.long.iter().map(|&(_, number)| number);
        let short = largest
            .iter()
            .zip(0..)
            .map(|(&size, places)| (size.into(), -places));
        let wholes = short
            .chain(long().map(|it| (it.digits.unsigned_abs(), it.exponent)))
            .filter_map(|(size, exponent): (u128, i32)| {
                Some(size.checked_ilog10()? as i32 + 1 + exponent)
            });
        let places = long()
            .map(|number| -number.exponent)
            .fold(needed.into(), i32::max);
        Self {
            whole: wholes.max().unwrap_or(0),
            places: places as u32,
        }
    }

    fn digits(self) -> i32 {
        self.whole + self.places as i32
    }

    fn union(self, other: Self) -> Self {
        Self {
            whole: self.whole.max(other.whole),
            places: self.places.max(other.places),
        }
    }

    fn limbs(self) -> usize {
        match self.digits() {
            ..=MAX_UNCUT_DIGITS => 1,
            digits => (digits as usize).div_ceil(LIMB_DIGITS as usize),
        }
    }
}

/// How a table's numbers lie in its database.
#[derive(Clone, Copy, Debug)]
pub struct Scaling {
    pub limbs: usize,
    /// The digits that the limbs cover. A column with more keeps its own scale, in the last limb.
    shared: DigitRange,
}

/// A column whose numbers have become the symbols of a message.
pub struct Scaled {
    pub symbols: Vec<Symbol>,
    /// The power of ten by which each number was multiplied.
    pub scale: u32,
    /// The largest absolute value in each limb, capped at `u64::MAX`.
    pub bounds: Vec<u64>,
}

impl Scaling {
    pub const UNCUT: Self = Self {
        limbs: 1,
        shared: DigitRange {
            whole: 0,
            places: 0,
        },
    };

    /// Chooses limbs that cover as many columns as the database has room for, the shortest first.
    pub fn plan(ranges: &[DigitRange], rows: usize) -> Self {
        let cells = (ranges.len() * rows).max(1);
        let room = (SMALL_DATABASE / cells).clamp(USUAL_LIMBS, MAX_LIMBS);
        let room = room.min(MAX_DATABASE / cells);
        let by_length = ranges
            .iter()
            .copied()
            .sorted_by_key(|range| range.whole.max(0) + range.places as i32);
        let shared = by_length.fold(None, |shared: Option<DigitRange>, range| {
            let wider = shared.map_or(range, |shared| shared.union(range));
            Some(wider).filter(|it| it.limbs() <= room).or(shared)
        });
        shared.map_or(Self::UNCUT, |shared| Self {
            limbs: shared.limbs(),
            shared,
        })
    }

    pub fn apply(self, series: Series, range: DigitRange, field: Field) -> Scaled {
        let fits = range.whole <= self.shared.whole && range.places <= self.shared.places;
        if self.limbs > 1 && fits {
            return self.cut(&series, field);
        }
        let mut whole = uncut(series, range.places, field);
        if self.limbs > 1 {
            let mut symbols = vec![0; whole.symbols.len() * self.limbs];
            for (limbs, &symbol) in symbols.chunks_mut(self.limbs).zip(&whole.symbols) {
                limbs[self.limbs - 1] = symbol;
            }
            whole.symbols = symbols;
            whole.bounds.splice(..0, vec![0; self.limbs - 1]);
        }
        whole
    }

    /// Cuts each number into limbs, the highest first. Every limb has the number's sign.
    fn cut(self, series: &Series, field: Field) -> Scaled {
        let scale = self.shared.places;
        let mut symbols = vec![0; series.digits.len() * self.limbs];
        let mut bounds = vec![0; self.limbs];
        let numbers = series.digits.iter().zip(&series.places);
        for (limbs, (&digits, &places)) in symbols.chunks_exact_mut(self.limbs).zip(numbers) {
            let (digits, shift) = (digits as i64, scale as i32 - i32::from(places));
            fill_limbs(
                digits.unsigned_abs(),
                digits,
                shift,
                limbs,
                &mut bounds,
                field,
            );
        }
        for &(position, Exact { digits, exponent }) in &series.summary.long {
            let limbs = &mut symbols[position as usize * self.limbs..][..self.limbs];
            let (sign, shift) = (digits.signum() as i64, scale as i32 + exponent);
            fill_limbs(
                digits.unsigned_abs(),
                sign,
                shift,
                limbs,
                &mut bounds,
                field,
            );
        }
        Scaled {
            symbols,
            scale,
            bounds,
        }
    }
}

/// Writes `size · 10^shift` as limbs, and raises their bounds. It is generic because nearly every
/// size fits 64 bits, which divide far faster.
#[inline(always)]
fn fill_limbs<Size: PrimInt + From<u64>>(
    mut size: Size,
    sign: i64,
    shift: i32,
    limbs: &mut [Symbol],
    bounds: &mut [u64],
    field: Field,
) {
    let (ten, limb): (Size, Size) = (10.into(), LIMB.into());
    // Only zeros lie past the scale.
    (shift..0).for_each(|_| size = size / ten);
    let shift = shift.max(0) as usize;
    let (factor, mut carry) = (POWERS_OF_TEN[shift % LIMB_DIGITS as usize] as u64, 0);
    let reached = limbs.len().saturating_sub(shift / LIMB_DIGITS as usize);
    for (symbol, bound) in limbs[..reached]
        .iter_mut()
        .zip(&mut bounds[..reached])
        .rev()
    {
        let sum = (size % limb).to_u64().unwrap_or(0) * factor + carry;
        let value = sum % LIMB;
        (size, carry, *bound) = (size / limb, sum / LIMB, value.max(*bound));
        let reduced = if field.modulus() < LIMB {
            field.reduce(value)
        } else {
            value
        };
        *symbol = field.signed(sign, reduced);
    }
}

/// A short number as an `Exact`. Unlike the parser's, its digits may end in zeros.
fn short(digits: u64, places: u8) -> Exact {
    Exact {
        digits: (digits as i64).into(),
        exponent: -i32::from(places),
    }
}

/// Turns each number into one symbol, reduced mod q however large it is.
fn uncut(mut series: Series, scale: u32, field: Field) -> Scaled {
    // The size, saturating, and the symbol.
    let scaled = |Exact { digits, exponent }: Exact| {
        let shift = exponent + scale as i32;
        let digits = digits / 10i128.saturating_pow(shift.min(0).unsigned_abs());
        let (size, shift) = (digits.unsigned_abs(), shift.max(0) as u32);
        let size = size.saturating_mul(10u128.saturating_pow(shift));
        let symbol = match i64::try_from(size) {
            Ok(size) => field.symbol(digits.signum() * i128::from(size)),
            Err(_) => field.mul(
                field.symbol(digits),
                field.pow(field.reduce(10), shift.into()),
            ),
        };
        (u64::try_from(size).unwrap_or(u64::MAX), symbol)
    };
    let factors: [Option<u64>; 256] =
        std::array::from_fn(|places| 10u64.checked_pow(scale.checked_sub(places as u32)?));
    let mut largest = 0;
    for (digits, &places) in series.digits.iter_mut().zip(&series.places) {
        let signed = *digits as i64;
        let size =
            factors[usize::from(places)].and_then(|it| it.checked_mul(signed.unsigned_abs()));
        let (size, symbol) = match size {
            Some(size) if size < field.modulus() => (size, field.signed(signed, size)),
            _ => scaled(short(*digits, places)),
        };
        (largest, *digits) = (largest.max(size), symbol);
    }
    for &(position, number) in &series.summary.long {
        let (size, symbol) = scaled(number);
        (largest, series.digits[position as usize]) = (largest.max(size), symbol);
    }
    Scaled {
        symbols: series.digits,
        scale,
        bounds: vec![largest],
    }
}
