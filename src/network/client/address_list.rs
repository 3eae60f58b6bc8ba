//! The servers that `--connect` names: by address, by a file of addresses, or as `local`.

use std::path::Path;

use itertools::Itertools;

use crate::engine::error::{Result, Subject, require};
use crate::files::errors;
use crate::files::read::{MEBIBYTE, read_text};
use crate::network::address::Address;
use crate::network::local::PrivateFolder;

/// The word that stands for all of this user's servers on this machine.
const LOCAL: &str = "local";
/// The characters that may surround an address in a chat, a mail, a table or a command.
const SEPARATORS: &str = "\"'`<>(),;|*=“”‘’«»";

pub fn addresses(words: &[String]) -> Result<Vec<Address>> {
    let mut addresses: Vec<Address> = Vec::new();
    for word in words {
        let path = Path::new(word);
        match word.parse::<Address>() {
            Ok(address) => addresses.push(address),
            _ if word.trim().eq_ignore_ascii_case(LOCAL) => addresses.extend(local()?),
            Err(error) if word.contains([':', '#']) && !path.exists() => {
                let number = addresses.len() + 1;
                return Err(Subject::Servers.error(format!("server {number}: {error}")));
            }
            Err(_) => {
                let text = read_text(path, MEBIBYTE)?.content;
                addresses.extend(in_text(&text).map_err(|error| errors::about(path, error))?);
            }
        }
    }
    Ok(addresses)
}

fn local() -> Result<Vec<Address>> {
    let found = PrivateFolder::of_user().and_then(|folder| folder.servers());
    let found = found.map_err(|error| {
        Subject::Servers.error(format!("the local servers cannot be listed: {error}"))
    })?;
    require!(
        !found.is_empty(),
        Servers,
        "you run no server on this machine; start plt serve in another terminal, once for each"
    );
    Ok(found)
}

/// Finds the addresses in a text, each once, in the order of first mention. A damaged address is an
/// error, since skipping it would change N unnoticed.
fn in_text(text: &str) -> Result<Vec<Address>> {
    let mut found: Vec<Address> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let plain = line.chars().filter_map(|character| match character {
            '\u{2010}'..='\u{2015}' | '−' => Some('-'),
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
            _ => Some(character),
        });
        let line = plain.collect::<String>().to_lowercase();
        for word in line.split(|it: char| it.is_whitespace() || SEPARATORS.contains(it)) {
            let word = &word[word.find("https://").unwrap_or(0)..];
            let word = word.trim_end_matches(|it: char| !it.is_ascii_alphanumeric());
            match word.parse::<Address>() {
                Ok(address) => found.push(address),
                Err(error) if resembles_address(word) => {
                    return Err(Subject::Servers.error(format!("line {number}: {error}")));
                }
                Err(_) => {}
            }
        }
    }
    require!(
        !found.is_empty(),
        Servers,
        "it has no address; paste in the https://HOST:PORT/KEY#FINGERPRINT that each plt serve shows"
    );
    Ok(found.into_iter().unique_by(Address::to_string).collect())
}

/// Whether `word` has a port and then the start of a key or a `#`, unlike most other links.
fn resembles_address(word: &str) -> bool {
    let rest = word.split_once("://").map_or(word, |(_, rest)| rest);
    let (place, path) = rest.split_once('/').unwrap_or((rest, ""));
    let has_port = place
        .rsplit_once(':')
        .is_some_and(|(_, port)| port.parse::<u16>().is_ok());
    let has_key =
        path.split('-').next().is_some_and(|group| group.len() == 4) && path.contains('-');
    has_port && (has_key || path.contains('#'))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIRST: &str = "https://192.0.2.7:4000/7k3m-q9xd-24hv-b8ra#c5tw-0n6e-yj1p-gz4s";
    const SECOND: &str = "https://[::1]:40123/0123-4567-89ab-cdef#ghjk-mnpq-rstv-wxyz";

    #[test]
    fn addresses_are_found_in_a_chat_each_once() {
        let typeset = FIRST.replace('-', "\u{2011}").to_uppercase();
        let chat = format!(
            "[10:02] Ana:{typeset}.\nslides at https://example.org:8443/talk and 10:30/11:00\n\
             > [{FIRST}]({FIRST})\nBo: --connect=\"{SECOND}\"!"
        );
        let found = in_text(&chat).unwrap();
        assert_eq!(
            Vec::from_iter(found.iter().map(Address::to_string)),
            [FIRST, SECOND]
        );
    }

    #[test]
    fn a_damaged_address_is_not_passed_over() {
        for damaged in [
            &SECOND[..35],
            &SECOND[..58],
            &SECOND.replace("https", "http"),
        ] {
            let refusal = in_text(&format!("{FIRST}\n{damaged}")).unwrap_err();
            assert!(
                refusal.to_string().starts_with("line 2: the address"),
                "{refusal}"
            );
        }
        assert!(
            in_text("hello")
                .unwrap_err()
                .to_string()
                .contains("no address")
        );
    }
}
