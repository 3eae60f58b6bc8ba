//! The defaults that differ between the formats, so that an old file replays as it did.

use crate::engine::algebra::Field;
use crate::engine::algebra::field::{MAX_MODULUS, prime_from};
use crate::story::claims::FieldHint;

/// The default q is never below this, since smaller fields leave few coefficients to choose from.
const SMALLEST_DEFAULT_FIELD: u64 = 5;

/// The format whose defaults a scenario follows. The command line follows the latest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FormatDefaults {
    First = 1,
    #[default]
    Second = 2,
}

impl FormatDefaults {
    /// The newest scenario format. Formats 3 and 4 add keys to format 2, and have its defaults.
    pub const LATEST_FORMAT: u32 = 4;

    pub fn of_format(format: Option<u32>) -> Self {
        if format == Some(1) {
            Self::First
        } else {
            Self::Second
        }
    }

    /// The default q for K = `messages`, and what it reveals of V. It is large enough that a typed
    /// coefficient of size `largest` does not vanish.
    pub fn default_modulus(self, messages: usize, largest: u64) -> (u64, FieldHint) {
        let smallest = prime_from(SMALLEST_DEFAULT_FIELD.max(messages as u64));
        match self {
            _ if largest < smallest => (smallest, FieldHint::Nothing),
            Self::First => {
                let prime_below = (smallest..=largest.min(MAX_MODULUS))
                    .rfind(|&number| Field::new(number).is_ok());
                (
                    prime_from(largest.saturating_add(1)),
                    prime_below.map_or(FieldHint::Nothing, FieldHint::LargestFrom),
                )
            }
            Self::Second => (
                prime_from(10u64.saturating_pow(largest.ilog10() + 1)),
                FieldHint::Digits,
            ),
        }
    }
}
