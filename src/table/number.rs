//! Exact numbers, as spreadsheets write them.

use serde::{Deserialize, Serialize};

use crate::protocol::problem::demand_text::Decimal;

/// The most digits in a number, and the most after its decimal mark.
pub const MAX_DIGITS: u32 = 36;
const LIMIT: i128 = 10i128.pow(MAX_DIGITS);
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    NotANumber,
    TooLong,
}

#[inline]
pub fn is_missing(cell: &str) -> bool {
    cell.is_empty()
        || (cell.len() <= 4
            && ["NA", "N/A", "#N/A"]
                .iter()
                .any(|word| cell.eq_ignore_ascii_case(word)))
}

pub fn is_number(cell: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma]
        .into_iter()
        .any(|mark| parse(cell, mark) != Err(Flaw::NotANumber))
}

#[inline]
pub fn parse(cell: &str, mark: DecimalMark) -> Result<Decimal, Flaw> {
    let (point, grouper) = if mark == DecimalMark::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    plain(cell.as_bytes(), point as u8).map_or_else(|| formatted(cell, point, grouper), Ok)
}

/// The common form, such as `-12.50`, in one quick pass.
#[inline]
fn plain(cell: &[u8], point: u8) -> Option<Decimal> {
    let unsigned = cell.strip_prefix(b"-").unwrap_or(cell);
    if unsigned.len() > 18 || !unsigned.first()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut places): (i64, Option<u32>) = (0, None);
    for (index, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            _ if byte == point && places.is_none() => {
                places = Some((unsigned.len() - index - 1) as u32)
            }
            _ => return None,
        }
    }
    let mut places = places.unwrap_or(0);
    while places > 0 && digits % 10 == 0 {
        (digits, places) = (digits / 10, places - 1);
    }
    Some(Decimal {
        digits: if unsigned.len() < cell.len() {
            -digits
        } else {
            digits
        }
        .into(),
        places,
    })
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the digits are in thousands, or in the Indian way as in 12,34,567.
fn is_grouped(whole: &str, separator: char) -> bool {
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else {
        return false;
    };
    let sized = |size: usize| {
        (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size)
    };
    groups.iter().all(|group| all_digits(group))
        && !first.starts_with('0')
        && last.len() == 3
        && (sized(3) || (separator == ',' && sized(2)))
}

fn formatted(cell: &str, point: char, grouper: char) -> Result<Decimal, Flaw> {
    let negated = cell.strip_prefix(['-', '−', '–']);
    let unsigned = negated.or(cell.strip_prefix('+')).unwrap_or(cell);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    let grouped = || {
        let separator = whole.chars().find(|next| !next.is_ascii_digit());
        separator.is_some_and(|next| {
            (next == grouper || SPACERS.contains(&next)) && is_grouped(whole, next)
        })
    };
    if whole.len() + fraction.len() == 0
        || !all_digits(fraction)
        || !(all_digits(whole) || grouped())
    {
        return Err(Flaw::NotANumber);
    }
    let exponent: i32 = exponent.parse().map_err(|_| Flaw::NotANumber)?;
    let written: String = whole
        .chars()
        .chain(fraction.chars())
        .filter(char::is_ascii_digit)
        .collect();
    let significant = written.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(Decimal {
            digits: 0,
            places: 0,
        });
    }
    let shift =
        i64::from(exponent) + (written.len() - significant.len()) as i64 - fraction.len() as i64;
    let power = u32::try_from(shift.max(0))
        .ok()
        .and_then(|shift| 10i128.checked_pow(shift));
    let digits = significant
        .parse::<i128>()
        .ok()
        .zip(power)
        .and_then(|(digits, power)| digits.checked_mul(power));
    let digits = digits
        .filter(|&digits| digits < LIMIT && -shift <= MAX_DIGITS.into())
        .ok_or(Flaw::TooLong)?;
    Ok(Decimal {
        digits: if negated.is_some() { -digits } else { digits },
        places: (-shift).max(0) as u32,
    })
}
