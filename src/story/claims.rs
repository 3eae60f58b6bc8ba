//! The sentences in which a run is called private, or not.

use std::ops::RangeInclusive;

use crate::engine::algebra::Symbol;
use crate::engine::protocol::exchange::promise::{Privacy, Promise};
use crate::engine::protocol::exchange::setting::{Setting, ShownForm};
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::wording::count;

/// The q below which every symbol is near 0, so that every V looks small.
pub const SMALL_FIELD: u64 = 20;

/// What a default q tells of the typed coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FieldHint {
    #[default]
    Nothing,
    Digits,
    /// The size of the largest coefficient lies between this prime and q.
    LargestFrom(u64),
}

impl FieldHint {
    /// The range in which q shows one of the demand's coefficients to lie, if it shows that.
    pub fn largest(self, demand: &Demand) -> Option<RangeInclusive<Symbol>> {
        let Self::LargestFrom(least) = self else {
            return None;
        };
        let (modulus, entries) = (demand.field().modulus(), demand.matrix().entries());
        // A server tries a positive coefficient first, and then a negative one.
        [least..=modulus - 1, 1..=modulus - least]
            .into_iter()
            .find(|symbols| entries.iter().any(|entry| symbols.contains(entry)))
    }
}

/// How the user came by its secrets. Privacy needs them to be drawn at random.
#[derive(Clone, Copy, Debug, Default)]
pub struct Provenance {
    pub typed: bool,
    /// Whether the demand is Example 1's, which is written out but stands for a random draw.
    pub is_example: bool,
    pub numeric_seed: bool,
    pub pinned: bool,
    pub field_hint: FieldHint,
    /// Whether a secret seed that would give W away to real servers is written down somewhere.
    pub saved_seed: bool,
    /// Two real servers, counted from 0, that were found to be on one machine.
    pub neighbours: Option<(usize, usize)>,
    /// Whether the real servers may all collude, so that no other checks their description.
    pub trusts_description: bool,
}

/// The first words of a privacy claim, for each thing that can be hidden.
struct Openings {
    support: &'static str,
    both: &'static str,
    coefficients: &'static str,
    each_message: &'static str,
}

const OF_THIS_RUN: Openings = Openings {
    support: "W stays private",
    both: "W and V stay private",
    coefficients: "V stays private",
    each_message: "Each message is hidden",
};

const OF_THE_SCHEME: Openings = Openings {
    support: "With secret draws, the scheme hides W",
    both: "With secret draws, the scheme hides W and V",
    coefficients: "With secret draws, the scheme hides V",
    each_message: "With secret draws, each message is hidden",
};

const SECOND_RUN: &str = "This run shows V and its parts. A server that sees this W again, under another seed or another scheme, can name it.";

const GUESSABLE: &str = "Typed coefficients can be guessed. A server that guesses them, or sees this demand or a related one twice, can name W. To hide V too, use --hide-coefficients, or set hide in the editor.";

const UNCHECKED_DESCRIPTION: &str = " That trusts the description of the data, which no independent server confirms: a false one can probe W.";

/// The end of the sentence "private if…", for T = `colluding`.
pub fn collusion_limit(colluding: usize) -> String {
    match colluding {
        1 => "the servers do not collude (T = 1)".into(),
        _ => format!("at most T = {colluding} servers collude"),
    }
}

impl Provenance {
    /// Whether W's privacy rests on coefficients that a person chose.
    pub fn is_guessable(self, setting: &Setting) -> bool {
        self.typed && setting.rests_on_coefficients()
    }

    /// Whether the explorer's audit starts with a server that expects small coefficients.
    pub fn invites_guessing(self, setting: &Setting) -> bool {
        self.is_guessable(setting) && !self.is_example
    }

    /// The reason why the secrets are predictable, or `None` if they were drawn at random.
    fn fixed_secrets(self) -> Option<&'static str> {
        match (self.numeric_seed, self.pinned) {
            (true, _) => Some("the seed is a number"),
            (_, true) => Some("choices are pinned"),
            _ => None,
        }
    }

    /// The run's privacy claim. No other sentence calls a run private.
    pub fn claim(self, setting: &Setting) -> String {
        let mut claim = match self.fixed_secrets() {
            Some(why) => format!("For study only, as {why}. {}", setting.scheme_claim()),
            None => setting.claim(&OF_THIS_RUN),
        };
        if self.trusts_description {
            claim += UNCHECKED_DESCRIPTION;
        }
        claim
    }

    /// All that W's privacy rests on, in a newcomer's words, as ends of "it holds if…".
    pub fn conditions(self, setting: &Setting) -> Vec<String> {
        let weights = match setting.about().promise {
            _ if setting.shape.unwanted() == 0 => None,
            Promise::Support => {
                Some("your weights V are random and secret, and you use them only once")
            }
            Promise::EachMessage => {
                Some("your weights V say nothing of W, and you use this W only once")
            }
            Promise::SupportAndCoefficients | Promise::Nothing => None,
        };
        let description = self
            .trusts_description
            .then_some("the servers describe their data truly");
        let others = ["your random draws stay secret"]
            .into_iter()
            .chain(weights)
            .chain(description);
        let separation = setting.separation().into_iter();
        separation.chain(others.map(String::from)).collect()
    }

    /// The warnings that a user must see before the queries go to real servers.
    pub fn warnings(self, setting: &Setting) -> Vec<String> {
        let is_unsafe = setting.is_flawed() || self.fixed_secrets().is_some();
        let claim = is_unsafe.then(|| self.claim(setting));
        let guessable = self.is_guessable(setting).then(|| GUESSABLE.into());
        let has_parts = setting.shows_parts() && setting.shape.unwanted() > 0;
        let second_run = has_parts.then(|| SECOND_RUN.into());
        [claim, guessable, second_run]
            .into_iter()
            .flatten()
            .collect()
    }

    /// A sentence for each thing about the run that weakens its privacy claim.
    pub fn caveats(self, setting: &Setting) -> Vec<String> {
        let field = match self.field_hint {
            FieldHint::Nothing => None,
            FieldHint::Digits => Some(
                "The default q shows how many digits the largest coefficient has; -q avoids that.",
            ),
            FieldHint::LargestFrom(_) => Some(
                "Format 1's default q all but shows the largest coefficient; name a q, or use format 2.",
            ),
        };
        let guessable = self.is_guessable(setting).then_some(GUESSABLE);
        let saved = (self.saved_seed && !self.numeric_seed)
            .then_some("The seed is written down, and gives W away to a server that reads it.");
        let neighbours = self.neighbours.map(|(first, second)| {
            format!(
                "Servers {} and {} are on one machine, whose owner can put their queries together.",
                first + 1,
                second + 1
            )
        });
        [guessable, field, saved]
            .into_iter()
            .flatten()
            .map(String::from)
            .chain(neighbours)
            .collect()
    }
}

impl Setting {
    /// The safeguards that are off, as in `no shuffle, no signs`, or `None` if all are on.
    pub fn weakness(&self) -> Option<String> {
        let missing: Vec<String> = self
            .without
            .iter()
            .map(|safeguard| format!("no {safeguard}"))
            .collect();
        (!missing.is_empty()).then(|| missing.join(", "))
    }

    /// Whether a server, which cannot know if V was typed, has reason to try for a small one.
    pub fn invites_guessing(&self) -> bool {
        self.rests_on_coefficients() && self.field.modulus() >= SMALL_FIELD
    }

    /// Whether the run can leak even where the scheme's assumptions hold.
    pub fn is_flawed(&self) -> bool {
        !self.without.is_empty() || self.sends_echelon_form()
    }

    /// A sentence on what the run must keep from the servers.
    pub fn aim(&self) -> &'static str {
        match self.privacy() {
            _ if self.shape.unwanted() == 0 => "With every message in it, W is no secret.",
            Privacy::Joint => "No server may learn W.",
            Privacy::Individual => "No server may learn whether any one message is in W.",
        }
    }

    /// What is assumed of the servers, in a newcomer's words, or `None` if only one is asked.
    pub fn separation(&self) -> Option<String> {
        match self.shape.colluders() {
            _ if self.asked_servers() == 1 => None,
            1 => Some("the servers never talk to each other".into()),
            colluders => Some(format!(
                "at most T = {colluders} servers ever talk to each other"
            )),
        }
    }

    /// What the scheme's privacy rests on, as the end of the sentence "private if…".
    pub fn assumptions(&self) -> String {
        let apart = collusion_limit(self.shape.tolerance().colluding);
        let form = if self.shape.combinations() > 1 {
            " (uniform in GRS form)"
        } else {
            ""
        };
        let secret = format!("V is random and secret{form} and serves one run");
        match self.about().promise {
            Promise::SupportAndCoefficients => apart,
            Promise::Nothing => format!("the workbench finds no leak, and {apart}"),
            Promise::Support if !self.grs_step => "V is in GRS form, which this one is not".into(),
            Promise::Support if self.asked_servers() == 1 => {
                format!("{secret}, for any T, as only one server is asked")
            }
            Promise::Support => format!("{apart}, and {secret}"),
            Promise::EachMessage if self.asked_servers() == 1 => {
                "V says nothing of W, and W serves one run".into()
            }
            Promise::EachMessage => format!("{apart}, V says nothing of W, and W serves one run"),
        }
    }

    /// The privacy claim that can be made without knowing where the run's secrets came from.
    pub fn scheme_claim(&self) -> String {
        self.claim(&OF_THE_SCHEME)
    }

    /// The privacy claim, which starts with the opening that suits the scheme's promise.
    fn claim(&self, openings: &Openings) -> String {
        let Openings {
            support,
            both,
            coefficients,
            each_message,
        } = openings;
        let assumptions = self.assumptions();
        let has_support_to_hide = self.shape.unwanted() > 0;
        if let Some(weakness) = self.weakness() {
            return match has_support_to_hide {
                true => format!("WEAKENED ({weakness}): a server may learn W."),
                false => format!("WEAKENED ({weakness}), but with D = K there is no W to hide."),
            };
        }
        match self.about().promise {
            Promise::Support | Promise::EachMessage if !has_support_to_hide => {
                "With D = K there is no W to hide, and the query shows V or its span.".into()
            }
            Promise::Support if self.sends_echelon_form() => {
                "NOT PRIVATE: V is not in GRS form, and the echelon form that is sent can rule out some W.".into()
            }
            Promise::Support => format!("{support} if {assumptions}."),
            Promise::SupportAndCoefficients if !has_support_to_hide => {
                let form = match self.shown_form {
                    ShownForm::NotGrs => ", but auto's choice shows that it is not in GRS form",
                    ShownForm::Grs | ShownForm::Nothing => "",
                };
                format!("With D = K there is no W to hide. {coefficients} if {assumptions}{form}.")
            }
            Promise::SupportAndCoefficients if self.shown_form == ShownForm::NotGrs => {
                format!("{support} if {assumptions}. That holds for V too, but auto's choice shows that it is not in GRS form.")
            }
            Promise::SupportAndCoefficients => format!("{both} if {assumptions}."),
            Promise::EachMessage => format!(
                "{each_message} (individual privacy) if {assumptions}. But a server sees V, and that the set is one of {}.",
                count(self.shape.parts())
            ),
            Promise::Nothing => "A design promises no privacy: see the workbench's verdict.".into(),
        }
    }
}
