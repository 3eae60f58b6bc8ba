//! Exact numbers, as spreadsheets and programs write them.

use std::ops::Range;

use super::source::DecimalMark;

/// The most digits in a number, from its first that is not zero to its last.
pub const MAX_DIGITS: u32 = 38;
/// Past the range of a 64-bit float, on either side.
pub const MAX_EXPONENT: u32 = 400;
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
pub const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
/// A one in each byte.
pub const ONES: u64 = u64::MAX / 255;

/// `digits · 10^exponent`, with no zero at the end of `digits`.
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

/// A number of the common form, such as `-12.50`: `digits / 10^places`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plain {
    pub digits: i64,
    pub places: u8,
    pub has_mark: bool,
    /// Whether the mark could as well part thousands, as in `1.250`.
    pub ambiguous: bool,
}

/// Reads `text[cell]` if it has the common form. It may look at the bytes after the cell.
#[inline(always)]
pub fn plain(text: &[u8], cell: Range<usize>, mark: DecimalMark) -> Option<Plain> {
    let negative = *text.get(cell.start)? == b'-';
    let start = cell.start + usize::from(negative);
    let length = cell.end.checked_sub(start)?;
    let (size, mark_at) = match text[start..].first_chunk::<8>() {
        Some(&word) if (1..=8).contains(&length) => {
            short_digits(u64::from_le_bytes(word), length, mark.byte())?
        }
        _ => long_digits(&text[start..cell.end], mark.byte())?,
    };
    let places = (length - mark_at).saturating_sub(1);
    (mark_at > 0).then(|| Plain {
        digits: std::hint::select_unpredictable(negative, -size, size),
        places: places as u8,
        has_mark: mark_at < length,
        ambiguous: places == 3 && mark_at <= 3 && text[start] != b'0',
    })
}

/// The digits among the first `length` bytes of a word, and where the mark is, or else `length`.
/// All eight bytes are worked on at once, since a loop would mispredict its end in every cell.
#[inline(always)]
fn short_digits(word: u64, length: usize, mark: u8) -> Option<(i64, usize)> {
    let padding = 8 - length;
    let mut word = (word ^ (ONES * u64::from(b'0'))) << (8 * padding);
    let above_nine = (word.wrapping_add(ONES * 0x76) | word) & (ONES * 0x80);
    let mut mark_at = length;
    if above_nine != 0 {
        let shift = above_nine.trailing_zeros() - 7;
        if above_nine & (above_nine - 1) != 0 || (word >> shift) as u8 != mark ^ b'0' {
            return None;
        }
        let before = (1 << shift) - 1;
        word = ((word & before) << 8) | (word & (!before << 8));
        mark_at = shift as usize / 8 - padding;
    }
    let pairs = (word.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    let value = fours.wrapping_mul(1 + (10_000 << 32)) >> 32;
    Some((value as i64, mark_at))
}

/// The same for a cell of any length, if its digits fit.
fn long_digits(cell: &[u8], mark: u8) -> Option<(i64, usize)> {
    let (mut value, mut mark_at, mut at): (i64, usize, usize) = (0, cell.len(), 0);
    while let Some(&byte) = cell.get(at) {
        let word = cell[at..].first_chunk::<8>().filter(|_| mark_at < at);
        if let Some((eight, 8)) = word.and_then(|&it| short_digits(u64::from_le_bytes(it), 8, mark))
        {
            value = value.checked_mul(100_000_000)?.checked_add(eight)?;
            at += 8;
            continue;
        }
        match byte {
            b'0'..=b'9' if value < i64::MAX / 10 => value = value * 10 + i64::from(byte - b'0'),
            _ if byte == mark && mark_at == cell.len() => mark_at = at,
            _ => return None,
        }
        at += 1;
    }
    (cell.len() <= MAX_DIGITS as usize).then_some((value, mark_at))
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the digits are in thousands, or in the Indian way as in 12,34,567.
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
