//! Why no scheme beats the bound, which is the last step of a scheme's run.

use super::pictures::Picture;
use super::pictures::privacy_kinds::privacy_kinds;
use super::pictures::reduction::Reduction;
use super::steps::note::Note;
use crate::engine::capacity::bounding_shape;
use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::{count, counted};

/// The argument for the bound under joint privacy.
fn reduction_note(shape: Shape) -> Note {
    let bounding = bounding_shape(shape);
    let servers = count(bounding.servers());
    let (source, unit) = match shape.combinations() {
        1 => ("Chen et al.", "message".into()),
        rows => ("Siavoshani et al.", format!("group of {}", count(rows))),
    };
    let further = match bounding.colluders() {
        _ if shape.unwanted() == 0 => "Here there is no other message to hide among.".into(),
        colluders if colluders == bounding.servers() => format!(
            "With no server that keeps apart, nothing is reused, so each further {unit} costs as much as the first."
        ),
        colluders => format!(
            "Other servers can reuse what one sends, so each further {unit} costs {colluders}/{servers} of the last."
        ),
    };
    let sentence = match shape.tolerance().spare() {
        0 => format!(
            "Any private scheme also solves the problem above, for which {source} bound the cost. No server may rule out a message that is not held, so each must send something of it too. {further}"
        ),
        spare => format!(
            "With one round of queries and no error, any {servers} answers must fix the result, so those servers alone solve the problem above. {further} The {} must send as much each.",
            counted(spare, "spare server")
        ),
    };
    Note::new("Why nothing beats the bound", sentence)
}

pub fn bound_note(setting: &Setting) -> Note {
    match setting.privacy() {
        Privacy::Joint => reduction_note(setting.shape),
        Privacy::Individual => Note::new(
            "What each promise costs",
            "Heidarzadeh, Esmati and Sprintson show that nothing which hides each message beats Φ(1/N, K/D), the rate of fetching one of K/D lists. To hide the whole set is to fetch one of K - D + 1.",
        ),
    }
}

/// The picture of the bound. `roles` is the wanted and the held messages, if the viewer knows W.
pub fn bound_picture(
    setting: &Setting,
    names: &Names,
    roles: Option<(&[usize], &[usize])>,
) -> Picture {
    match setting.privacy() {
        Privacy::Joint => Picture::Reduction(Reduction::new(setting.shape, names, roles)),
        Privacy::Individual => privacy_kinds(setting.shape).into(),
    }
}
