//! A server's address, `https://HOST:PORT/KEY#FINGERPRINT`: where the server is, the key that it
//! asks of clients, and the fingerprint of its certificate.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::net::Ipv6Addr;
use std::str::FromStr;
use std::sync::LazyLock;

use data_encoding::{Encoding, Specification};
use itertools::Itertools;
use subtle::ConstantTimeEq;

use crate::engine::error::{Error, Result, Subject};
use crate::engine::protocol::random::Seed;

const CODE_BYTES: usize = 10;

/// A [`Code`]'s spelling, in Crockford's base 32. Letter case and hyphens do not matter, and o, i
/// and l read as 0, 1 and 1.
static SPELLING: LazyLock<Encoding> = LazyLock::new(|| {
    let mut spelling = Specification::new();
    spelling.symbols = "0123456789abcdefghjkmnpqrstvwxyz".into();
    spelling.translate.from = "ABCDEFGHJKMNPQRSTVWXYZoOiIlL".into();
    spelling.translate.to = "abcdefghjkmnpqrstvwxyz001111".into();
    spelling.ignore = "-".into();
    spelling.encoding().expect("the alphabet has 32 symbols")
});

/// A server's key or fingerprint: 80 bits, few enough to be read off a projector.
#[derive(Clone, Copy, Debug, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Code([u8; CODE_BYTES]);

impl Code {
    pub fn fresh() -> Self {
        let random = Seed::fresh().key();
        Self(std::array::from_fn(|byte| random[byte]))
    }

    /// A certificate's fingerprint: the first 80 bits of its SHA-256.
    pub fn fingerprint(certificate: &[u8]) -> Self {
        let digest = ring::digest::digest(&ring::digest::SHA256, certificate);
        Self(std::array::from_fn(|byte| digest.as_ref()[byte]))
    }

    pub fn parse(text: &str) -> Option<Self> {
        let bytes = SPELLING.decode(text.as_bytes()).ok()?;
        bytes.try_into().ok().map(Self)
    }
}

impl From<Code> for String {
    fn from(code: Code) -> Self {
        code.to_string()
    }
}

impl TryFrom<String> for Code {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        Self::parse(&text)
            .ok_or("a key or a fingerprint has 16 letters and digits, as plt wrote it")
    }
}

/// Compares in constant time, so that a key cannot be guessed piece by piece.
impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.0.ct_eq(&other.0).into()
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = SPELLING.encode(&self.0);
        let groups = (0..text.len()).step_by(4).map(|at| &text[at..at + 4]);
        groups.format("-").fmt(formatter)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    /// A host name or an IP address, without brackets.
    pub host: String,
    pub port: u16,
    pub key: Code,
    pub fingerprint: Code,
}

impl Address {
    /// `HOST:PORT`, which names the server in a message without giving its key away.
    pub fn place(&self) -> String {
        match self.host.contains(':') {
            true => format!("[{}]:{}", self.host, self.port),
            false => format!("{}:{}", self.host, self.port),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (place, key, fingerprint) = (self.place(), self.key, self.fingerprint);
        write!(formatter, "https://{place}/{key}#{fingerprint}")
    }
}

fn host_and_port(place: &str) -> Option<(String, u16)> {
    let (host, port) = place.rsplit_once(':')?;
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "-._".contains(it);
    let host = match host.strip_prefix('[') {
        Some(rest) => rest
            .strip_suffix(']')?
            .parse::<Ipv6Addr>()
            .ok()?
            .to_string(),
        None => (!host.is_empty() && host.chars().all(is_plain)).then(|| host.into())?,
    };
    Some((host, port.parse().ok().filter(|&port| port > 0)?))
}

impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let flaw = |flaw: &str| {
            Subject::Servers.error(format!(
                "the address {flaw}; copy all of https://HOST:PORT/KEY#FINGERPRINT from plt serve, in quotes"
            ))
        };
        let rest = match text.trim().split_once("://") {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("https") => rest,
            Some(_) => return Err(flaw("is not https, and no query is sent in the clear")),
            None => text.trim(),
        };
        let (rest, fingerprint) = rest.split_once('#').unwrap_or((rest, ""));
        let (place, key) = rest.split_once('/').unwrap_or((rest, ""));
        let code = |text: &str, name: &str| match text {
            "" => Err(flaw(&format!("has no {name}"))),
            _ => Code::parse(text)
                .ok_or_else(|| flaw(&format!("has a {name} that is not 16 letters and digits"))),
        };
        let (host, port) = host_and_port(place).ok_or_else(|| flaw("has no host and port"))?;
        Ok(Self {
            host,
            port,
            key: code(key.trim_end_matches('/'), "key")?,
            fingerprint: code(fingerprint, "fingerprint")?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOUND: &str = "https://[::1]:40123/0123-4567-89ab-cdef#ghjk-mnpq-rstv-wxyz";

    #[test]
    fn an_address_is_read_as_people_copy_it() {
        for text in [
            SOUND,
            " HTTPS://[0:0::1]:40123/O123456789ABCDEF/#GHJK-MNPQ-RSTV-WXYZ\n",
            "[::1]:40123/ol23-4567-89ab-cdef#ghjkmnpqrstvwxyz",
        ] {
            assert_eq!(text.parse::<Address>().unwrap().to_string(), SOUND);
        }
    }

    #[test]
    fn each_flaw_is_named_without_the_key() {
        for (from, to, cause) in [
            ("https", "http", "not https"),
            (":40123", "", "no host and port"),
            ("[::1]", "me@localhost", "no host and port"),
            ("0123-4567-89ab-cdef", "", "no key"),
            ("cdef", "cde", "key that is not 16"),
            ("#ghjk-mnpq-rstv-wxyz", "", "no fingerprint"),
            ("-wxyz", "", "fingerprint that is not 16"),
        ] {
            let refusal = SOUND.replace(from, to).parse::<Address>().unwrap_err();
            let refusal = refusal.to_string();
            assert!(
                refusal.contains(cause) && !refusal.contains("4567"),
                "{refusal}"
            );
        }
    }

    #[test]
    fn a_fingerprint_is_the_start_of_sha_256() {
        let known = [0xba, 0x78, 0x16, 0xbf, 0x8f, 0x01, 0xcf, 0xea, 0x41, 0x41];
        assert_eq!(Code::fingerprint(b"abc"), Code(known));
    }
}
