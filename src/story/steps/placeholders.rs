//! What the steps say in place of what only real servers have.

use super::note::Note;
use super::timeline::Section;

pub const NO_DATABASE: &str = "Only the servers hold it. You have no copy.";

/// For a step that cannot be told until the servers have answered.
pub fn unsent_note(section: &Section) -> Note {
    Note::new(
        section.phase.name(),
        "This step needs the answers, and nothing has been sent yet.",
    )
}
