//! What can go wrong in a request to a server, and a one-line message with advice for each case.

use std::time::Duration;
use std::{fmt, io};

#[derive(Debug)]
pub enum LinkError {
    Unreachable(io::Error),
    Silent(Duration),
    Slow(Duration),
    WrongCertificate,
    NotTls,
    WrongKey,
    Busy,
    BrokeOff,
    Redirected,
    /// The server refused the request, for the reason given here in its own words.
    Refused(String),
    Nonsense,
    /// The server's description or answer is of another database, which has this short digest.
    OtherDatabase(String),
    /// N counts the server, but no address was found for it.
    Missing,
    /// The server has the same IP address and port as another of the run's servers.
    Duplicate,
    /// The server had not replied by the end of the grace period after enough others agreed.
    Late,
}

impl LinkError {
    /// Whether the error may be temporary, so that the same request is worth a retry.
    pub fn is_temporary(&self) -> bool {
        matches!(self, Self::Busy | Self::BrokeOff)
    }

    /// The digest of the server's database, if the error is that it holds another.
    pub fn other_digest(&self) -> Option<&str> {
        match self {
            Self::OtherDatabase(digest) => Some(digest),
            _ => None,
        }
    }
}

/// Writes the cause and the cure, as the end of a sentence that starts with the server's name.
impl fmt::Display for LinkError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let copy = "copy the address that its plt serve shows now";
        let what = match self {
            Self::Unreachable(error) if error.kind() == io::ErrorKind::ConnectionRefused => {
                "is down: it refused the connection; start plt serve there, and use its new address"
                    .into()
            }
            Self::Unreachable(error) => {
                format!("cannot be reached ({error}); check the address and the network")
            }
            Self::Silent(wait) => format!(
                "did not respond within {} s; check that it is running, and that no firewall is in the way",
                wait.as_secs_f64()
            ),
            Self::Slow(wait) => format!(
                "did not answer within {} s; try again, or raise --timeout",
                wait.as_secs_f64()
            ),
            Self::WrongCertificate => format!(
                "has a certificate that does not match the fingerprint, so nothing was sent to it; {copy}"
            ),
            Self::NotTls => format!("does not speak TLS as plt serve does; {copy}"),
            Self::WrongKey => format!("refused the key; {copy}"),
            Self::Busy => "is busy; try again in a moment".into(),
            Self::BrokeOff => {
                "broke off before its answer was whole; check that it is still running".into()
            }
            Self::Redirected => format!("sent a redirect, which plt never follows; {copy}"),
            Self::Refused(reason) => format!("refused: {reason}"),
            Self::Nonsense => {
                "sent a reply that does not fit the request; check that it runs this release of plt"
                    .into()
            }
            Self::OtherDatabase(digest) => format!(
                "holds a different database (digest {digest}) from the one in use; find out which is current, and restart the servers that lack it"
            ),
            Self::Missing => "was not found; start plt serve again".into(),
            Self::Duplicate => {
                "is the same server as another, so it was sent no query; name each server once"
                    .into()
            }
            Self::Late => {
                "had not answered a second after the others; check that it is awake".into()
            }
        };
        formatter.write_str(&what)
    }
}
