//! A run, through the eyes of one party.

use super::sheet::Sheet;
use super::telling::Story;
use super::user_story::UserStory;
use super::walkthrough::Walkthrough;
use crate::protocol::problem::names::Names;

/// Whose screen it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eyes {
    User,
    Server(usize),
}

impl Walkthrough {
    pub fn story(&self, eyes: Eyes) -> Box<dyn Story + '_> {
        match eyes {
            Eyes::User => Box::new(UserStory {
                walk: self,
                sheet: self.sheet(),
            }),
            Eyes::Server(server) => Box::new(self.server_story(server)),
        }
    }

    /// The user's story with X1, X2… for a table's names, so that it holds none of a user's text.
    pub fn unnamed_story(&self) -> Box<dyn Story + '_> {
        static UNNAMED: Names = Names(Vec::new());
        Box::new(UserStory {
            walk: self,
            sheet: Sheet {
                user: self.run.user(),
                names: &UNNAMED,
                typed: &[],
            },
        })
    }

    fn sheet(&self) -> Sheet<'_> {
        Sheet {
            user: self.run.user(),
            names: &self.labels.names,
            typed: &self.labels.typed,
        }
    }
}
