//! A run's story, as the user or one server sees it.

use super::server::story::ServerStory;
use super::steps::story::Story;
use super::user::story::UserStory;
use super::user::working::UserWorking;
use super::walkthrough::Walkthrough;
use crate::engine::protocol::problem::database::Names;

/// The party whose view of the run is shown.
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
                working: self.working(),
            }),
            Eyes::Server(server) => Box::new(ServerStory {
                quick_audit: self.servers_audit(server),
                ..self.server_story(server)
            }),
        }
    }

    /// The user's story with X1, X2… in place of a table's names, so that it has no user's text.
    pub fn unnamed_story(&self) -> UserStory<'_> {
        static UNNAMED: Names = Names(Vec::new());
        UserStory {
            walk: self,
            working: UserWorking {
                user: self.run.user(),
                names: &UNNAMED,
                outputs: &[],
            },
        }
    }

    fn working(&self) -> UserWorking<'_> {
        UserWorking {
            user: self.run.user(),
            names: &self.labels.names,
            outputs: &self.labels.outputs,
        }
    }
}
