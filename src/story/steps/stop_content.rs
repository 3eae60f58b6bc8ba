//! What one stop says and shows.

use super::note::Note;
use crate::story::pictures::Picture;

/// How a stop's pictures share the screen with the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopLayout {
    /// The pictures have the screen to themselves.
    PicturesOnly,
    /// The pictures come first, and a large screen adds the panes.
    PicturesFirst,
    /// The panes come first, and the pictures take what room is left.
    PanesFirst,
}

pub struct StopContent {
    pub note: Note,
    pub pictures: Vec<Picture>,
    pub layout: StopLayout,
}

impl StopContent {
    /// A stop that is told by a picture.
    pub fn pictured(note: Note, picture: impl Into<Picture>) -> Self {
        Self {
            note,
            pictures: vec![picture.into()],
            layout: StopLayout::PicturesFirst,
        }
    }

    /// A stop whose pictures have the screen to themselves.
    pub fn full_screen(note: Note, pictures: Vec<Picture>) -> Self {
        Self {
            note,
            pictures,
            layout: StopLayout::PicturesOnly,
        }
    }

    /// A stop that is told in the panes.
    pub fn in_panes(note: Note, pictures: impl IntoIterator<Item = Picture>) -> Self {
        Self {
            note,
            pictures: pictures.into_iter().collect(),
            layout: StopLayout::PanesFirst,
        }
    }
}
