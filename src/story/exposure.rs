//! What a user must hear before queries go to servers that are real, and can remember.

use super::claims::Provenance;
use super::note::Note;
use super::timeline::Section;
use crate::protocol::exchange::setting::Setting;
use crate::wording::list;

pub const UNCHECKED: &str =
    "The result is not checked: you have no database, and a server that lies can make it wrong.";

pub const NO_DATABASE: &str = "Only the servers hold it. You have no copy.";

/// For a step that cannot be told until the servers have answered.
pub(super) fn unsent_note(section: &Section) -> Note {
    Note::new(
        section.phase.name(),
        "This step needs the answers, and nothing has been sent yet.",
    )
}

/// The facts about one run and its servers that bear on its privacy. Servers count from 0.
#[derive(Clone, Debug, Default)]
pub struct Exposure {
    /// The servers that have had the same demand in other queries.
    pub repeated: Vec<usize>,
    /// Why earlier demands cannot be remembered.
    pub forgetful: Option<String>,
    /// Whether the seed or a choice is written down somewhere.
    pub saved_secrets: bool,
    /// Two servers on one machine.
    pub neighbours: Option<(usize, usize)>,
}

impl Exposure {
    pub fn is_repeat(&self) -> bool {
        !self.repeated.is_empty()
    }

    pub fn repeat_warning(&self) -> Option<String> {
        let numbers = list(self.repeated.iter().map(|server| server + 1), ", ", 6);
        let who = match self.repeated.len() {
            0 => return None,
            1 => format!("Server {numbers} has"),
            _ => format!("Servers {numbers} have"),
        };
        Some(format!(
            "{who} had this demand before, and can compare the two queries to find W. Hide V too to ask again safely."
        ))
    }

    /// Each is a reason why this run may not be private.
    pub fn warnings(&self, setting: &Setting, provenance: Provenance) -> Vec<String> {
        let claim = setting.is_flawed().then(|| setting.privacy_claim());
        let seed = provenance.seed_caveat().map(String::from);
        (claim.into_iter().chain(self.own_warnings(provenance)))
            .chain(provenance.caveats(setting))
            .chain(seed)
            .collect()
    }

    fn own_warnings(&self, provenance: Provenance) -> impl Iterator<Item = String> {
        let saved = (self.saved_secrets && !provenance.numeric_seed).then(|| {
            "The seed or a choice is saved, and a server that has read it has your secrets. Leave it out for a secret one.".into()
        });
        let forgetful = self.forgetful.as_ref().map(|cause| {
            format!("Earlier runs cannot be remembered, so a repeated one goes unnoticed: {cause}.")
        });
        [self.repeat_warning(), saved, forgetful]
            .into_iter()
            .flatten()
    }

    /// What these servers add to the caveats of the same run in one process.
    pub fn caveats(&self, provenance: Provenance) -> Vec<String> {
        self.own_warnings(provenance).chain(self.note()).collect()
    }

    fn note(&self) -> Option<String> {
        self.neighbours.map(|(first, second)| {
            format!(
                "Servers {} and {} are on one machine, whose owner can put their queries together.",
                first + 1,
                second + 1
            )
        })
    }
}
