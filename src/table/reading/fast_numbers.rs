//! Fast readers for numbers of the common form, such as `-12.50`.

use std::ops::Range;

use super::number::MAX_DIGITS;
use crate::table::source::DecimalMark;

/// The most cells that are read together.
pub const CELLS_AT_ONCE: usize = 64;
/// A word with the value 1 in each byte.
pub const ONES: u64 = u64::MAX / 255;

/// Every power of ten that fits an `i64`.
pub const POWERS_OF_TEN: [i64; 19] = {
    let (mut powers, mut at) = ([1; 19], 1);
    while at < 19 {
        (powers[at], at) = (powers[at - 1] * 10, at + 1);
    }
    powers
};

/// A number of the common form, with the value `digits / 10^places`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plain {
    pub digits: i64,
    pub places: u8,
    pub has_mark: bool,
    /// Whether the mark could as well part thousands, as in `1.250`.
    pub ambiguous: bool,
}

/// Cells of up to eight bytes after their sign, each in a word. They are read with no branch, so
/// that the vector unit takes several at a time.
pub struct ShortCells {
    /// For each cell, the eight bytes that end with it; after `read_words`, its signed digits.
    words: [u64; CELLS_AT_ONCE],
    /// For each cell, its length; after `read_words`, its decimal places and flags.
    shapes: [u64; CELLS_AT_ONCE],
    /// For each cell, all bits set if it is negative, and 0 if not.
    signs: [u64; CELLS_AT_ONCE],
}

const HAS_MARK: u64 = 1 << 8;
const AMBIGUOUS: u64 = 1 << 9;
const OTHER_FORM: u64 = 1 << 10;

impl ShortCells {
    #[inline]
    pub fn read(text: &[u8], cells: impl Iterator<Item = Range<usize>>, mark: DecimalMark) -> Self {
        let mut all = Self {
            words: [0; CELLS_AT_ONCE],
            shapes: [0; CELLS_AT_ONCE],
            signs: [0; CELLS_AT_ONCE],
        };
        for (index, cell) in (0..CELLS_AT_ONCE).zip(cells) {
            if let (Some(&first), Some(&word)) =
                (text.get(cell.start), text[..cell.end].last_chunk())
            {
                let negative = u64::from(first == b'-');
                all.words[index] = u64::from_le_bytes(word);
                all.shapes[index] = (cell.len() as u64).wrapping_sub(negative);
                all.signs[index] = negative.wrapping_neg();
            }
        }
        read_words(&mut all, mark.byte());
        all
    }

    /// One cell's number, or `None` if the cell is too long or of another form.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Plain> {
        let shape = self.shapes[index];
        (shape & OTHER_FORM == 0).then_some(Plain {
            digits: self.words[index] as i64,
            places: shape as u8,
            has_mark: shape & HAS_MARK != 0,
            ambiguous: shape & AMBIGUOUS != 0,
        })
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn read_words(cells: &mut ShortCells, mark: u8) {
    let marks = ONES * u64::from(mark ^ b'0');
    let flag = |holds: bool, bits: u64| if holds { bits } else { 0 };
    for index in 0..CELLS_AT_ONCE {
        let length = cells.shapes[index];
        let padding = (8u64.wrapping_sub(length) % 8) * 8;
        let word = (cells.words[index] ^ (ONES * u64::from(b'0'))) & (u64::MAX << padding);
        // A one in each byte that is no digit. Only the mark may be such a byte, and not the first.
        let odd = above_nine(word) >> 7;
        let (before, through) = (odd.wrapping_sub(1), (odd << 8).wrapping_sub(1));
        let first = (word >> padding) & 0xff;
        let is_plain = (length.wrapping_sub(1) < 8)
            & (odd & before == 0)
            & ((word ^ marks) & (through ^ before) == 0)
            & (first <= 9);
        let closed = ((word & before) << 8) | (word & !through);
        let size = eight_digits(if odd == 0 { word } else { closed });
        let after = !through & ONES;
        let after = after + (after >> 32);
        let after = after + (after >> 16);
        let places = (after + (after >> 8)) & 0xff;
        cells.words[index] = (size ^ cells.signs[index]).wrapping_sub(cells.signs[index]);
        cells.shapes[index] = places
            | flag(odd != 0, HAS_MARK)
            | flag((places == 3) & (length < 8) & (first != 0), AMBIGUOUS)
            | flag(!is_plain, OTHER_FORM);
    }
}

/// Sets the top bit of each byte that is above nine, and clears all other bits.
#[inline(always)]
fn above_nine(word: u64) -> u64 {
    (word.wrapping_add(ONES * 0x76) | word) & (ONES * 0x80)
}

/// The number whose digits are a word's bytes, the lowest byte first.
#[inline(always)]
fn eight_digits(word: u64) -> u64 {
    const BYTES: u64 = 0x000f_000f_000f_000f;
    const PAIRS: u64 = 0x0000_00ff_0000_00ff;
    let pairs = (word & BYTES) * 10 + ((word >> 8) & BYTES);
    let fours = (pairs & PAIRS) * 100 + ((pairs >> 16) & PAIRS);
    (fours & 0xffff) * 10_000 + (fours >> 32)
}

/// Reads a float at full length, with no loop: its mark is in its first eight bytes, and up to 24
/// digits follow. `None` for any other cell, or one at the edge of the text.
#[inline(always)]
pub fn read_float(text: &[u8], cell: Range<usize>, mark: DecimalMark) -> Option<Plain> {
    let digits_of = |bytes: [u8; 8]| u64::from_le_bytes(bytes) ^ (ONES * u64::from(b'0'));
    let negative = *text.get(cell.start)? == b'-';
    let start = cell.start + usize::from(negative);
    let head = digits_of(*text[start..].first_chunk()?);
    let wholes = above_nine(head).trailing_zeros() as usize / 8;
    let places = cell.end.checked_sub(start + wholes + 1)?;
    if !(1..8).contains(&wholes)
        || !(4..=24).contains(&places)
        || text[start + wholes] != mark.byte()
    {
        return None;
    }
    let (words, _) = text[..cell.end].last_chunk::<24>()?.as_chunks::<8>();
    let word = |index: usize| {
        let padding = (24 - places).saturating_sub(8 * index);
        digits_of(words[index]) & u64::MAX.unbounded_shl(8 * padding as u32)
    };
    let (high, middle, low) = (word(0), word(1), word(2));
    let value = |word: u64| eight_digits(word) as i64;
    if above_nine(high) | above_nine(middle) | above_nine(low) != 0 {
        return None;
    }
    let whole = value(head << (64 - 8 * wholes));
    let whole = match POWERS_OF_TEN.get(places) {
        Some(&power) => whole.checked_mul(power)?,
        None => (whole == 0).then_some(0)?,
    };
    let size = value(high)
        .checked_mul(POWERS_OF_TEN[16])?
        .checked_add(value(middle) * POWERS_OF_TEN[8] + value(low))?
        .checked_add(whole)?;
    Some(Plain {
        digits: std::hint::select_unpredictable(negative, -size, size),
        places: places as u8,
        has_mark: true,
        ambiguous: false,
    })
}

/// Reads a cell of any length, if it has the common form and its digits fit.
#[inline]
pub fn read_long(cell: &[u8], mark: DecimalMark) -> Option<Plain> {
    let unsigned = cell.strip_prefix(b"-").unwrap_or(cell);
    let length = unsigned.len();
    let (mut size, mut mark_at, mut at): (i64, usize, usize) = (0, length, 0);
    while let Some(&byte) = unsigned.get(at) {
        let word = unsigned[at..].first_chunk().filter(|_| mark_at < at);
        let word = word.map(|&word| u64::from_le_bytes(word) ^ (ONES * u64::from(b'0')));
        if let Some(word) = word.filter(|&word| above_nine(word) == 0) {
            size = size
                .checked_mul(100_000_000)?
                .checked_add(eight_digits(word) as i64)?;
            at += 8;
            continue;
        }
        match byte {
            b'0'..=b'9' if size < i64::MAX / 10 => size = size * 10 + i64::from(byte - b'0'),
            _ if byte == mark.byte() && mark_at == length => mark_at = at,
            _ => return None,
        }
        at += 1;
    }
    let places = (length - mark_at).saturating_sub(1);
    (mark_at > 0 && length <= MAX_DIGITS as usize).then(|| Plain {
        digits: if length < cell.len() { -size } else { size },
        places: places as u8,
        has_mark: mark_at < length,
        ambiguous: places == 3 && mark_at <= 3 && unsigned[0] != b'0',
    })
}
