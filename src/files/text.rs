//! Decoding text as people save it.

use memchr::{memchr, memchr_iter, memchr2};
use rayon::prelude::*;

use crate::engine::error::{Result, refuse, require};

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Windows-1252 from 0x80 to 0x9f. Every other byte is its own code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads one unit of UTF-16.
type ByteOrder = fn([u8; 2]) -> u16;

pub struct Text {
    pub content: String,
    /// The first line that is not Unicode. Such text was read as Windows-1252.
    pub legacy_line: Option<usize>,
}

/// UTF-8, UTF-16 or Windows-1252, with any line ends.
pub fn decode(bytes: Vec<u8>) -> Result<Text> {
    let mut bytes = match wide_encoding(&bytes) {
        Some(encoding) => from_utf_16(&bytes, encoding)?.into_bytes(),
        None => bytes,
    };
    let parts = || bytes.par_chunks(1 << 20);
    let has_either = parts().any(|part| memchr2(0, b'\r', part).is_some());
    require!(
        !(has_either && parts().any(|part| memchr(0, part).is_some())),
        Data,
        "this is not a text file; save it as plain text in UTF-8"
    );
    let marks = bytes.chunks(3).take_while(|&it| it == UTF_8_MARK).count();
    bytes.drain(..3 * marks);
    // DOS ends a file with Ctrl-Z.
    while bytes.pop_if(|last| *last == 0x1a).is_some() {}
    if has_either {
        unify_line_ends(&mut bytes);
    }
    let invalid = match String::from_utf8(bytes) {
        Ok(content) => {
            return Ok(Text {
                content,
                legacy_line: None,
            });
        }
        Err(invalid) => invalid,
    };
    let bytes = invalid.as_bytes();
    // Windows-1252 seldom looks like UTF-8, so a file that mostly does has only some stray bytes.
    let balance = bytes.utf8_chunks().map(|chunk| {
        let wide = chunk.valid().chars().filter(|it| !it.is_ascii());
        wide.count() as i64 - chunk.invalid().len() as i64
    });
    let is_unicode = marks > 0 || balance.sum::<i64>() >= 0;
    let mut content = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        match is_unicode {
            true => content.push_str(chunk.valid()),
            false => content.extend(chunk.valid().bytes().map(from_windows_1252)),
        }
        content.extend(chunk.invalid().iter().copied().map(from_windows_1252));
    }
    Ok(Text {
        content,
        legacy_line: Some(line_of(bytes, invalid.utf8_error().valid_up_to())),
    })
}

fn from_windows_1252(byte: u8) -> char {
    let special = byte
        .checked_sub(0x80)
        .and_then(|place| WINDOWS_1252.chars().nth(place.into()));
    special.unwrap_or(byte.into())
}

/// UTF-16 shows in its mark, or in the zeros of its ASCII characters.
fn wide_encoding(bytes: &[u8]) -> Option<ByteOrder> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |parity: usize| {
        let alternate = head.iter().skip(parity).step_by(2);
        4 * alternate.filter(|&&byte| byte == 0).count() > head.len()
    };
    match bytes {
        _ if bytes.starts_with(UTF_8_MARK) => None,
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if bytes.starts_with(b"\xff\xfe") || zeros(1) => Some(u16::from_le_bytes),
        _ => zeros(0).then_some(u16::from_be_bytes),
    }
}

fn from_utf_16(bytes: &[u8], order: ByteOrder) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let mut is_broken = !rest.is_empty();
    let characters = char::decode_utf16(units.iter().copied().map(order));
    let characters =
        characters.map(|it| it.inspect_err(|_| is_broken = true).unwrap_or('\u{fffd}'));
    let text: String = characters.collect();
    // Text that was appended in one byte a character, or that slipped by a byte, still decodes, but
    // to one long line in which digits and delimiters have paired up.
    let is_paired = |next: char| {
        let is_table_byte = |byte: u8| byte.is_ascii_digit() || b",;.-\t\r\n\0".contains(&byte);
        let unit = u16::try_from(next).unwrap_or(0);
        // The scripts of India and the punctuation of East Asia are made of such bytes too.
        let is_usual = matches!(unit, 0..=0xff | 0x900..=0xdff | 0x3000..=0x302f);
        !is_usual && unit.to_be_bytes().into_iter().all(is_table_byte)
    };
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    let is_garbled = last_line.contains(is_paired)
        && !last_line.contains(|next: char| next.is_ascii_graphic() || next == '\t');
    let flaw = match is_broken {
        true => Some(text.find('\u{fffd}').unwrap_or(text.len())),
        false => is_garbled.then_some(text.len()),
    };
    if let Some(at) = flaw {
        refuse!(
            Data,
            "it starts as UTF-16, but line {} is cut short or in another encoding; save it again as UTF-8",
            line_of(&*text, at)
        );
    }
    Ok(text)
}

/// Turns `\r\n`, `\r\r\n` and `\r` into `\n`, in place.
fn unify_line_ends(bytes: &mut Vec<u8>) {
    let (mut read, mut written) = (0, 0);
    while let Some(length) = memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        (read, written) = (read + length, written + length);
        read += match bytes[read..] {
            [_, b'\r', b'\n', ..] => 3,
            [_, b'\n', ..] => 2,
            _ => 1,
        };
        bytes[written] = b'\n';
        written += 1;
    }
    bytes.drain(written..read);
}

/// The line, from 1, that a byte is on.
pub fn line_of(text: impl AsRef<[u8]>, offset: usize) -> usize {
    let text = text.as_ref();
    line_ends(&text[..offset.min(text.len())]) + 1
}

pub fn line_ends(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}

#[test]
fn windows_1252_is_read_as_browsers_read_it() {
    let bytes = Vec::from_iter(0..=u8::MAX);
    let (expected, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes);
    assert_eq!(
        String::from_iter(bytes.iter().copied().map(from_windows_1252)),
        expected
    );
}
