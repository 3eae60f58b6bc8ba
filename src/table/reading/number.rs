//! Exact numbers, as spreadsheets and programs write them.

use crate::table::source::DecimalMark;

/// The most digits in a number, from its first that is not zero to its last.
pub const MAX_DIGITS: u32 = 38;
/// The largest size of a decimal exponent. It is past the range of a 64-bit float on either side.
pub const MAX_EXPONENT: u32 = 400;
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
pub const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

/// The number `digits · 10^exponent`, with no zero at the end of `digits`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Exact {
    pub digits: i128,
    pub exponent: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    NotANumber,
    TooLong,
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `separator` groups the digits in threes, or in the Indian way as in 12,34,567.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut groups = whole.split(separator);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else {
        return false;
    };
    let sized = |size: usize| {
        (1..=size).contains(&first.len()) && groups.clone().all(|group| group.len() == size)
    };
    last.len() == 3
        && !first.starts_with('0')
        && whole.split(separator).all(all_digits)
        && (sized(3) || (separator == ',' && sized(2)))
}

/// Reads a number with any sign, grouping and exponent.
pub fn parse(cell: &str, mark: DecimalMark) -> Result<Exact, Flaw> {
    let (point, grouper) = (char::from(mark.byte()), char::from(mark.other().byte()));
    let negated = cell.strip_prefix(MINUS_SIGNS);
    let unsigned = negated.or(cell.strip_prefix('+')).unwrap_or(cell);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == point) {
        return Err(Flaw::NotANumber);
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    let separator = whole.chars().find(|next| !next.is_ascii_digit());
    let is_whole = separator
        .is_none_or(|next| (next == grouper || SPACERS.contains(&next)) && is_grouped(whole, next));
    if whole.len() + fraction.len() == 0 || !is_whole || !all_digits(fraction) {
        return Err(Flaw::NotANumber);
    }
    let exponent: i32 = exponent.parse().map_err(|_| Flaw::NotANumber)?;
    let significant = mantissa.trim_end_matches(|last: char| !matches!(last, '1'..='9'));
    let mut digits: i128 = 0;
    for byte in significant.bytes().filter(u8::is_ascii_digit) {
        if digits >= 10i128.pow(MAX_DIGITS - 1) {
            return Err(Flaw::TooLong);
        }
        digits = digits * 10 + i128::from(byte - b'0');
    }
    if digits == 0 {
        return Ok(Exact::default());
    }
    let zeros = mantissa[significant.len()..].matches('0').count();
    let exponent = i64::from(exponent) + zeros as i64 - fraction.len() as i64;
    if exponent.abs() > MAX_EXPONENT.into() {
        return Err(Flaw::TooLong);
    }
    Ok(Exact {
        digits: if negated.is_some() { -digits } else { digits },
        exponent: exponent as i32,
    })
}
