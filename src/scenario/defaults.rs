//! The defaults that differ between the formats, so that an old file replays as it did.

use crate::engine::algebra::Field;
use crate::engine::algebra::field::{MAX_MODULUS, prime_from};
use crate::story::claims::FieldHint;
use crate::table::Conventions;

/// The default q is never below this, since smaller fields leave few coefficients to choose from.
const SMALLEST_DEFAULT_FIELD: u64 = 5;

/// The format whose defaults a scenario follows. The command line follows the latest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FormatDefaults {
    First,
    /// Formats 2 to 4. They differ from the third only in how they read tables and weights.
    Second,
    #[default]
    Third,
}

impl FormatDefaults {
    /// The newest format of scenarios and lessons.
    pub const LATEST_FORMAT: u32 = 5;

    /// The defaults of a file that states this format.
    pub fn of_format(format: Option<u32>) -> Self {
        match format {
            Some(1) => Self::First,
            Some(5..) => Self::Third,
            _ => Self::Second,
        }
    }

    /// The rules for reading tables and files of weights.
    pub fn conventions(self) -> Conventions {
        match self {
            Self::First => Conventions::First,
            Self::Second => Conventions::Second,
            Self::Third => Conventions::Current,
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
            Self::Second | Self::Third => (
                prime_from(10u64.saturating_pow(largest.ilog10() + 1)),
                FieldHint::Digits,
            ),
        }
    }
}
