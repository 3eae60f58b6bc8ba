//! Versioned TOML files: scenarios and lessons.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::read::{Text, line_of, read_text};
use crate::error::{Error, Result, Subject, refuse, require};

/// TOML is Unicode, so no code page is guessed.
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

/// The parser's words for programmers, and ours.
const PLAIN_WORDS: [(&str, &str); 7] = [
    ("unknown field", "unknown key"),
    ("missing field", "missing key"),
    ("unknown variant", "unknown value"),
    ("expected usize", "expected a whole number"),
    ("expected u64", "expected a whole number"),
    ("expected i64", "expected a whole number"),
    ("expected a sequence", "expected a list in [brackets]"),
];

/// Reads the version first, so that a newer file is not blamed for keys that this release lacks.
pub fn parse<T: DeserializeOwned>(text: &str, format: u32) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<i64>,
    }
    let mistake = |error: toml::de::Error| -> Error {
        let message = PLAIN_WORDS
            .iter()
            .fold(error.message().trim().to_string(), |message, (old, new)| {
                message.replace(old, new)
            });
        Subject::Data.error(format!(
            "line {}: {message}",
            line_of(text, error.span().map_or(0, |span| span.start))
        ))
    };
    let found = toml::from_str::<Versioned>(text).map_err(mistake)?.format;
    require!(
        found.is_none_or(|found| found == i64::from(format)),
        Data,
        "it has format = {}, and this plt reads format {format}; upgrade plt, or correct the number",
        found.unwrap_or(0)
    );
    let document = toml::from_str(text).map_err(mistake)?;
    require!(
        found.is_some(),
        Data,
        "line 1: it has no version; start it with format = {format}"
    );
    Ok(document)
}
