//! What a puzzle asks of a design. Any design that meets it passes.

use itertools::Itertools;

use super::design::Design;
use super::judgement::Judgement;
use super::setup::{Setup, Shuffling};
use crate::engine::algebra::Fraction;

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// The design has this setup's servers and letters, and at least its T. The fields must match
    /// only if the letters are combinations of messages.
    Problem(Setup),
    /// The design has tables for exactly these demands, which are sorted.
    Demands(Vec<Vec<usize>>),
    Block(usize),
    Shuffle(Shuffling),
    Signs(bool),
    /// The design has only one table for each demand.
    NoCoin,
    Decodes,
    Private,
    /// The design decodes, at this rate or higher.
    Rate(Fraction),
}

fn sorted_wants(design: &Design) -> Vec<Vec<usize>> {
    design.wants().map(<[usize]>::to_vec).sorted().collect()
}

impl Condition {
    pub fn holds(&self, design: &Design, judgement: &Judgement) -> bool {
        let setup = design.setup();
        match self {
            Self::Problem(given) => {
                (given.servers, &given.letters) == (setup.servers, &setup.letters)
                    && given.colluding <= setup.colluding
                    && (given.has_plain_letters() || given.field == setup.field)
            }
            Self::Demands(wants) => *wants == sorted_wants(design),
            Self::Block(block) => *block == setup.block,
            Self::Shuffle(shuffling) => *shuffling == setup.shuffling,
            Self::Signs(signs) => *signs == setup.signs,
            Self::NoCoin => !design.has_coin(),
            Self::Decodes => judgement.decodes(),
            Self::Private => judgement.secrecy.is_private() == Some(true),
            Self::Rate(least) => {
                judgement.decodes() && judgement.rate.as_ref().is_some_and(|rate| rate >= least)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub conditions: Vec<Condition>,
}

impl Goal {
    /// A goal: to decode and be private for the problem and demands of `start`, and to meet `more`.
    pub fn new(start: &Design, more: impl IntoIterator<Item = Condition>) -> Self {
        let always = [
            Condition::Problem(start.setup().clone()),
            Condition::Demands(sorted_wants(start)),
            Condition::Decodes,
            Condition::Private,
        ];
        let conditions = always.into_iter().chain(more).collect();
        Self { conditions }
    }

    pub fn unmet(&self, design: &Design, judgement: &Judgement) -> Vec<&Condition> {
        let conditions = self.conditions.iter();
        conditions
            .filter(|condition| !condition.holds(design, judgement))
            .collect()
    }
}
