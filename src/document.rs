//! Versioned TOML files: scenarios and lessons.

use plt_explorer::internal::Result;
use plt_explorer::{Error, Subject, require};
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// The line, from 1, of a byte of the text.
pub fn line_of(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// Reads the version first, so that a newer file is not blamed for keys that this release lacks.
pub fn parse<T: DeserializeOwned>(text: &str, format: u32) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<i64>,
    }
    let mistake = |error: toml::de::Error| -> Error {
        let message =
            error.message().trim().replace("unknown field", "unknown key").replace("missing field", "missing key");
        let message = message
            .replace("expected usize", "expected a whole number")
            .replace("expected u64", "expected a whole number");
        let message = message.replace("expected a sequence", "expected a list in [brackets]");
        Subject::Data.error(format!("line {}: {message}", line_of(text, error.span().map_or(0, |span| span.start))))
    };
    let found = toml::from_str::<Versioned>(text).map_err(mistake)?.format;
    require!(
        found.is_none_or(|found| found == i64::from(format)),
        Data,
        "it has format = {}, and this plt reads format {format}; upgrade plt, or correct the number",
        found.unwrap_or(0)
    );
    let document = toml::from_str(text).map_err(mistake)?;
    require!(found.is_some(), Data, "line 1: it has no version; start it with format = {format}");
    Ok(document)
}
