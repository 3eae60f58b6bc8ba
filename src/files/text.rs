//! Decoding text as people save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memchr_iter, memchr2};
use rayon::prelude::*;

use crate::engine::error::{Result, refuse, require};

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

pub struct Text {
    pub content: String,
    /// The first line with bytes that are not UTF-8, and so were read as Windows-1252.
    pub legacy_line: Option<usize>,
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and turns every line end into `\n`.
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
    let is_unicode = marks > 0 || is_mostly_utf_8(bytes);
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let content: String = match is_unicode {
        true => bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
            .collect(),
        false => legacy(bytes).into(),
    };
    Ok(Text {
        content,
        legacy_line: Some(line_of(bytes, invalid.utf8_error().valid_up_to())),
    })
}

/// Whether the text has as many characters in UTF-8 as bytes that are not, so that those are strays.
///
/// In Windows-1252 the end of a word, such as `ß“`, may be valid UTF-8 by chance. It then reads as a
/// rare letter or another script in the middle of a Latin word, which is not counted.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let (mut characters, mut strays, mut previous) = (0, 0, ' ');
    for chunk in bytes.utf8_chunks() {
        for next in chunk.valid().chars() {
            let is_usual = matches!(next, ..'\u{180}' | '\u{2000}'..'\u{2c00}');
            characters +=
                usize::from(!next.is_ascii() && (is_usual || !previous.is_ascii_alphabetic()));
            previous = next;
        }
        strays += chunk.invalid().len();
    }
    characters >= strays
}

/// Detects UTF-16 by its byte-order mark, or by the zero bytes beside its digits, delimiters and
/// line ends, which are ASCII whatever its script.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return (marked != UTF_8).then_some(marked);
    }
    let (units, _) = bytes[..bytes.len().min(1 << 16)].as_chunks::<2>();
    let count = |read: fn([u8; 2]) -> u16| {
        let is_ascii_sign = |&&unit: &&[u8; 2]| (9..0x40).contains(&read(unit));
        units.iter().filter(is_ascii_sign).count()
    };
    let (little, big) = (count(u16::from_le_bytes), count(u16::from_be_bytes));
    let is_wide = little.max(big) > (units.len() / 100).max(1);
    is_wide.then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

fn from_utf_16(bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let (text, is_broken) = encoding.decode_without_bom_handling(bytes);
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
    Ok(text.into_owned())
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

/// The number, from 1, of the line that holds the byte at `offset`.
pub fn line_of(text: impl AsRef<[u8]>, offset: usize) -> usize {
    let text = text.as_ref();
    line_ends(&text[..offset.min(text.len())]) + 1
}

pub fn line_ends(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}
