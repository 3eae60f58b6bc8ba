//! The random choices that can be turned off, to see what then leaks.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::engine::error::{Error, Subject};

/// A random choice that privacy rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
#[non_exhaustive]
pub enum Safeguard {
    /// The permutation π of the block. Turned off, it is the identity.
    Shuffle,
    /// The signs σ. Turned off, they are all +1.
    Signs,
    /// The α of the messages outside W. Turned off, they are all 1.
    Masks,
}

pub type Safeguards = BTreeSet<Safeguard>;

impl fmt::Display for Safeguard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Shuffle => "shuffle",
            Self::Signs => "signs",
            Self::Masks => "masks",
        })
    }
}

impl FromStr for Safeguard {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        [Self::Shuffle, Self::Signs, Self::Masks]
            .into_iter()
            .find(|safeguard| safeguard.to_string().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| {
                Subject::Scheme.error(format!(
                    "no safeguard is called \"{name}\"; use shuffle, signs or masks"
                ))
            })
    }
}

impl TryFrom<String> for Safeguard {
    type Error = Error;

    fn try_from(name: String) -> Result<Self, Error> {
        name.parse()
    }
}
