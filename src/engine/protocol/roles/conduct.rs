//! How a server behaves, for trying out silence and lies.

use crate::engine::algebra::Field;
use crate::engine::protocol::exchange::query::{Answer, Query};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Conduct {
    #[default]
    Honest,
    Silent,
    Lying,
}

impl Conduct {
    /// What server number `server`, from 0, sends in place of its true answer.
    pub fn apply(self, server: usize, query: &Query, mut answer: Answer) -> Answer {
        match (self, Lie::of(query.field, server, query)) {
            (Self::Silent, _) => return Answer::silence(),
            (Self::Lying, Some(Lie { place, offset })) => {
                for symbol in answer.symbols[place..].iter_mut().step_by(answer.rows) {
                    *symbol = query.field.add(*symbol, offset);
                }
            }
            _ => {}
        }
        answer
    }
}

/// One wrong symbol in each block: the last of round 1, on which later rounds build.
pub struct Lie {
    /// The index of the wrong row among the sent rows.
    pub place: usize,
    /// What is added to the true symbol. It differs among servers, so that lies do not just cancel.
    pub offset: u64,
}

impl Lie {
    pub fn of(field: Field, server: usize, query: &Query) -> Option<Self> {
        let first_round = (query.row_count() > 0).then(|| query.layout.sent_in(0).len())?;
        Some(Self {
            place: first_round.saturating_sub(1),
            offset: 1 + server as u64 % (field.modulus() - 1),
        })
    }
}
