//! The narration of a scheme that has none of its own: its rows as they are sent.

use super::narrator::{Moment, Narrator};
use crate::engine::protocol::problem::database::Names;
use crate::engine::runs::user::User;
use crate::story::notation::formula::Formula;
use crate::story::notation::numbered;
use crate::story::notation::sent::sent_form;
use crate::story::steps::note::Note;
use crate::story::steps::topic::Topic;

impl Narrator for User {
    fn note(&self, _topic: Topic, _step: usize, _names: &Names) -> Note {
        Note::default()
    }

    fn line(&self, _topic: Topic, _index: usize, _steps_done: usize, _names: &Names) -> Formula {
        Formula::Pending
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Round(_) => "Each server is asked for these sums.",
            _ => "The user combines what it has so far.",
        }
        .into()
    }

    fn row_label(&self, server: usize, row: usize) -> Formula {
        sent_form(&self.queries[server], &Names::default(), row)
    }

    fn lane_label(&self, lane: usize) -> Formula {
        numbered(
            if self.setting.assembles { 'Y' } else { 'Z' },
            lane,
            self.setting.lanes,
        )
    }
}
