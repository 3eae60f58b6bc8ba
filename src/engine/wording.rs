//! Numbers and lists, as errors and sentences write them.

use std::fmt::Display;

use itertools::Itertools;

/// Joins the first `limit` items, and counts the rest as `… 5 more` without building them.
pub fn list<T: Display>(
    items: impl ExactSizeIterator<Item = T>,
    separator: &str,
    limit: usize,
) -> String {
    let rest = items.len().saturating_sub(limit);
    let shown = items.take(limit).join(separator);
    if rest == 0 {
        shown
    } else {
        format!("{shown}{separator}… {rest} more")
    }
}

/// A number with thousands separators: `1,048,576`.
pub fn count(number: usize) -> String {
    let digits: Vec<char> = number.to_string().chars().collect();
    digits.rchunks(3).rev().map(String::from_iter).join(",")
}

/// A number with its noun in the singular or the plural: `1 row`, `2 rows`.
pub fn counted(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        count(number),
        if number == 1 { "" } else { "s" }
    )
}

/// A size that may be astronomical: `4,096`, `3.4e10` or `>1e308`.
pub fn magnitude(size: f64) -> String {
    match size {
        ..1e9 => count(size.round() as usize),
        _ if size.is_finite() => format!("{size:.1e}"),
        _ => ">1e308".into(),
    }
}

/// q's value, or just `q` if that is too long to repeat in every line.
pub fn short_modulus(modulus: u64) -> String {
    if modulus < 1_000_000 {
        modulus.to_string()
    } else {
        "q".into()
    }
}

/// A number of bits in a readable unit: `246 bits` or `5.5 MB`.
pub fn data_size(bits: u64) -> String {
    let bytes = bits as f64 / 8.0;
    match bytes {
        ..1e3 => counted(bits as usize, "bit"),
        ..1e6 => format!("{:.1} kB", bytes / 1e3),
        _ => format!("{:.1} MB", bytes / 1e6),
    }
}

/// A number of bytes in a readable unit: `31 bytes` or `5.5 MB`.
pub fn byte_size(bytes: usize) -> String {
    match bytes {
        ..1000 => counted(bytes, "byte"),
        _ => data_size(8 * bytes as u64),
    }
}

/// Names servers, given from 0, as a person counts them: `server 2` or `servers 2, 3`.
pub fn servers_named(servers: &[usize]) -> String {
    let noun = if servers.len() == 1 {
        "server"
    } else {
        "servers"
    };
    format!(
        "{noun} {}",
        list(servers.iter().map(|server| server + 1), ", ", 8)
    )
}

/// Turns a clause into a sentence, with a capital and a full stop.
pub fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .chain(['.'])
        .collect()
}
