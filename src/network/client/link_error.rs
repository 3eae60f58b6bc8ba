//! What can go wrong in a request to a server, and a one-line message with advice for each case.

use std::io;
use std::time::Duration;

const COPY: &str = "copy the address that its plt serve shows now";

/// A failed request. Each message gives the cause and the cure, as the end of a sentence that
/// starts with the server's name.
#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    #[error("{}", why_unreachable(.0))]
    Unreachable(io::Error),
    #[error("did not respond within {} s; check that it is running, and that no firewall is in the way", .0.as_secs_f64())]
    Silent(Duration),
    #[error("did not answer within {} s; try again, or raise --timeout", .0.as_secs_f64())]
    Slow(Duration),
    #[error(
        "has a certificate that does not match the fingerprint, so nothing was sent to it; {COPY}"
    )]
    WrongCertificate,
    #[error("does not speak TLS as plt serve does; {COPY}")]
    NotTls,
    #[error("refused the key; {COPY}")]
    WrongKey,
    #[error("is busy; try again in a moment")]
    Busy,
    #[error("broke off before its answer was whole; check that it is still running")]
    BrokeOff,
    #[error("sent a redirect, which plt never follows; {COPY}")]
    Redirected,
    /// The server refused the request, for the reason given here in its own words.
    #[error("refused: {0}")]
    Refused(String),
    #[error("sent a reply that does not fit the request; check that it runs this release of plt")]
    Nonsense,
    /// The server's description or answer is of another database, which has this short digest.
    #[error(
        "holds a different database (digest {0}) from the one in use; find out which is current, and restart the servers that lack it"
    )]
    OtherDatabase(String),
    /// N counts the server, but no address was found for it.
    #[error("was not found; start plt serve again")]
    Missing,
    /// The server has the same IP address and port as another of the run's servers.
    #[error("is the same server as another, so it was sent no query; name each server once")]
    Duplicate,
    /// The server had not replied by the end of the grace period after enough others agreed.
    #[error("had not answered a second after the others; check that it is awake")]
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

fn why_unreachable(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::ConnectionRefused {
        "is down: it refused the connection; start plt serve there, and use its new address".into()
    } else {
        format!("cannot be reached ({error}); check the address and the network")
    }
}
