//! Versioned TOML files: scenarios and lessons.

use std::path::Path;

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};

use super::pasted;
use super::read::{Text, line_of, read_text};
use crate::engine::error::{Error, Result, Subject, refuse, require};

/// Reads a file's text, up to `limit` bytes. TOML is Unicode, so no code page is guessed.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    let Text {
        content,
        legacy_line,
    } = read_text(path, limit)?;
    if let Some(line) = legacy_line {
        refuse!(
            Data,
            "{}: line {line} is not in UTF-8; save the file as UTF-8",
            path.display()
        );
    }
    Ok(content)
}

/// Phrases in the TOML parser's messages, each with the plainer words that replace it.
const PLAIN_WORDS: [(&str, &str); 7] = [
    ("unknown field", "unknown key"),
    ("missing field", "missing key"),
    ("unknown variant", "unknown value"),
    ("expected usize", "expected a whole number"),
    ("expected u64", "expected a whole number"),
    ("expected i64", "expected a whole number"),
    ("expected a sequence", "expected a list in [brackets]"),
];

const BACKSLASH: &str =
    "in \"double quotes\" a backslash starts a code; put this text in 'single quotes'";

/// Adds to `message` a note on any invisible character in the refused `source`, if that is a short
/// value such as a name.
pub fn explained(message: String, source: Option<&str>) -> String {
    let name = source.filter(|source| source.len() <= 40);
    match name.and_then(pasted::unseen) {
        Some(cause) => format!("{message} ({cause})"),
        None => message,
    }
}

/// Deserialises a name, and refuses invisible characters now, while its line is still known.
pub fn name<'de, D: Deserializer<'de>>(source: D) -> Result<Option<String>, D::Error> {
    let name = String::deserialize(source)?;
    match pasted::unseen(name.trim()) {
        Some(_) => Err(D::Error::custom("this name cannot be read")),
        None => Ok(Some(name)),
    }
}

/// Parses a TOML document whose `format` is 1 to `latest`. The format is checked first, so that a
/// newer file is not blamed for keys that this release lacks.
pub fn parse<T: DeserializeOwned>(text: &str, latest: u32) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<i64>,
    }
    require!(
        text.lines()
            .map(str::trim)
            .any(|line| !line.is_empty() && !line.starts_with('#')),
        Data,
        "it is empty; save it again, or choose another file"
    );
    let mistake = |error: toml::de::Error| -> Error {
        let span = error.span().unwrap_or_default();
        let line = line_of(text, span.start);
        // The parser names what it expected, and not the character that got in the way.
        let first = pasted::first(text).map(|(offset, cause)| (line_of(text, offset), cause));
        let (line, message) = first
            .filter(|(earlier, _)| *earlier <= line)
            .unwrap_or_else(|| {
                if ["escaped value", "unicode"]
                    .iter()
                    .any(|it| error.message().contains(it))
                {
                    return (line, BACKSLASH.into());
                }
                let plain = PLAIN_WORDS
                    .iter()
                    .fold(error.message().trim().to_string(), |message, (old, new)| {
                        message.replace(old, new)
                    });
                (line, explained(plain, text.get(span)))
            });
        Subject::Data.error(format!("line {line}: {message}"))
    };
    let found = toml::from_str::<Versioned>(text).map_err(mistake)?.format;
    require!(
        found.is_none_or(|found| (1..=latest.into()).contains(&found)),
        Data,
        "it has format = {}, and this plt reads formats up to {latest}; upgrade plt, or correct the number",
        found.unwrap_or(0)
    );
    let document = toml::from_str(text).map_err(mistake)?;
    require!(
        found.is_some(),
        Data,
        "line 1: it has no version; start it with format = {latest}"
    );
    Ok(document)
}
