//! The sentences in which a run is called private, or not.

use crate::protocol::exchange::setting::{Hides, Setting, ShownForm};

/// What a default q tells of the typed coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FieldHint {
    #[default]
    Nothing,
    Digits,
    /// The largest in size lies between this prime and q.
    LargestFrom(u64),
}

/// How the user came by its secrets. Privacy needs them to be drawn at random.
#[derive(Clone, Copy, Debug, Default)]
pub struct Provenance {
    pub typed: bool,
    pub numeric_seed: bool,
    pub field_hint: FieldHint,
}

pub const GUESSABLE: &str =
    "Typed coefficients can be guessed, and a server that guesses them can name W.";
const CURE: &str = "To hide V too, use --hide-coefficients, or set hide in the editor.";

impl Provenance {
    /// Whether W's privacy rests on coefficients that a person chose.
    pub fn is_guessable(self, setting: &Setting) -> bool {
        self.typed && setting.rests_on_coefficients()
    }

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
        let guessable = self
            .is_guessable(setting)
            .then(|| format!("{GUESSABLE} {CURE}"));
        guessable
            .into_iter()
            .chain(field.map(String::from))
            .collect()
    }

    pub fn seed_caveat(self) -> Option<&'static str> {
        self.numeric_seed.then_some("The seed is a number: a server that tries it has every secret. Leave it out for a secret one.")
    }
}

impl Setting {
    /// `no shuffle, no signs`, if a safeguard is off.
    pub fn weakness(&self) -> Option<String> {
        let missing: Vec<String> = self
            .without
            .iter()
            .map(|safeguard| format!("no {safeguard}"))
            .collect();
        (!missing.is_empty()).then(|| missing.join(", "))
    }

    /// Whether it can leak even where the scheme's assumptions hold.
    pub fn is_flawed(&self) -> bool {
        !self.without.is_empty() || self.sends_echelon_form()
    }

    /// What the scheme's privacy rests on, as the end of the sentence "private if…".
    pub fn assumptions(&self) -> &'static str {
        match self.about().hides {
            Hides::SupportAndCoefficients => "the servers do not collude",
            Hides::NothingPromised => "the workbench finds no leak, and the servers do not collude",
            Hides::Support if self.shape.combinations() == 1 => {
                "the servers do not collude, and V is random and secret and serves one run"
            }
            Hides::Support if self.grs_step => {
                "the servers do not collude, and V is random and secret (uniform in GRS form) and serves one run"
            }
            Hides::Support => "V is in GRS form, which this one is not",
        }
    }

    /// The one sentence in which a run is called private.
    pub fn privacy_claim(&self) -> String {
        let assumptions = self.assumptions();
        match (self.weakness(), self.about().hides) {
            (Some(weakness), _) => format!("WEAKENED ({weakness}): a server may learn W."),
            (None, Hides::Support) if self.shape.unwanted() == 0 => {
                "With D = K there is no W to hide, and the query shows V or its span.".into()
            }
            (None, Hides::Support) if self.sends_echelon_form() => {
                "NOT PRIVATE: V is not in GRS form, and the echelon form that is sent can rule out some W.".into()
            }
            (None, Hides::NothingPromised) => "A design promises no privacy: see the workbench's verdict.".into(),
            (None, Hides::Support) => format!("W stays private if {assumptions}."),
            (None, _) if self.shown_form == ShownForm::NotGrs => {
                format!("W stays private if {assumptions}. So does V, but auto's choice shows that it is not in GRS form.")
            }
            (None, _) => format!("W and V stay private if {assumptions}."),
        }
    }
}
