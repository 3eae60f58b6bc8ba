//! A user's working, written out. It needs no database, so it can be written for a witness too.

use super::narration::catalogue::narrator;
use super::narration::narrator::Narrator;
use crate::engine::protocol::problem::database::Names;
use crate::engine::runs::user::User;
use crate::story::notation::formula::Formula;
use crate::story::notation::sent::{public_line, sent_form};
use crate::story::notation::{self, numbered};
use crate::story::steps::topic::{DEMAND, PUBLIC, Topic};

#[derive(Clone, Copy)]
pub struct UserWorking<'a> {
    pub user: &'a User,
    pub names: &'a Names,
    /// The names of a table's outputs, or none.
    pub outputs: &'a [String],
}

impl UserWorking<'_> {
    pub fn line(&self, topic: Topic, index: usize, steps_done: usize) -> Formula {
        let User {
            setting,
            demand,
            queries,
            ..
        } = self.user;
        match topic {
            DEMAND if index < setting.shape.combinations() => {
                let terms = demand.support().iter().zip(&demand.matrix()[index]);
                let terms = terms.map(|(&message, &symbol)| {
                    (
                        notation::coefficient(setting.field, symbol),
                        self.names.name(message),
                    )
                });
                self.result_name(index).equals(notation::sum(terms))
            }
            DEMAND => Formula::from('W').equals(self.names.set(demand.support())),
            _ if PUBLIC.contains(&topic) => {
                public_line(setting, &queries[0], self.names, topic, index)
            }
            _ => self.narrator().line(topic, index, steps_done, self.names),
        }
    }

    pub fn narrator(&self) -> &dyn Narrator {
        narrator(self.user)
    }

    pub fn result_name(&self, combination: usize) -> Formula {
        numbered('Z', combination, self.user.setting.shape.combinations())
    }

    pub fn sent_form(&self, server: usize, row: usize) -> Formula {
        sent_form(&self.user.queries[server], self.names, row)
    }
}
