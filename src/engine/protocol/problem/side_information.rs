//! Retrieval with side information: the reduction behind the paper's converse proofs.
//!
//! A user who holds M messages and wants P others asks for P random combinations of all M + P,
//! subtracts what it holds and solves for the rest.

use itertools::Itertools;

use super::demand::Demand;
use super::shape::check_messages;
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::error::{Result, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::random::{RandomStream, Seed, Stream};

/// The most wanted messages, P. Solving for them takes P^3 multiplications.
const MAX_WANTED: usize = 1024;

#[derive(Clone, Debug)]
pub struct SideInformation {
    pub wanted: Vec<usize>,
    pub held: Vec<usize>,
    pub demand: Demand,
}

/// The wanted messages, and how each follows from the result and the held messages.
#[derive(Debug)]
pub struct Solution {
    pub wanted: Vec<usize>,
    pub held: Vec<usize>,
    /// A row for each wanted message: weights for Z1…ZP, then for the held messages.
    pub weights: Matrix,
    pub messages: Vec<Vec<Symbol>>,
}

impl SideInformation {
    /// Draws a demand of P combinations of the wanted and held messages, which are given from 1.
    pub fn new(
        field: Field,
        messages: usize,
        wanted: &[usize],
        held: &[usize],
        seed: Seed,
    ) -> Result<Self> {
        check_messages(messages)?;
        require!(
            (1..=MAX_WANTED).contains(&wanted.len()),
            Demand,
            "name 1 to {MAX_WANTED} wanted messages"
        );
        let numbers: Vec<usize> = wanted.iter().chain(held).copied().sorted().collect();
        for (place, number) in numbers.iter().enumerate() {
            require!(*number > 0, Demand, "X0 is no message; they start at X1");
            require!(
                *number <= messages,
                Demand,
                "X{number} is past K = {messages}; use X1 to X{messages}, or raise K"
            );
            require!(
                numbers.get(place + 1) != Some(number),
                Demand,
                "X{number} is named twice; a message is wanted or held, and only once"
            );
        }
        let indices = |numbers: &[usize]| -> Vec<usize> {
            numbers.iter().map(|number| number - 1).sorted().collect()
        };
        let demand = Demand::random_on(
            field,
            messages,
            indices(&numbers),
            wanted.len(),
            &mut RandomStream::new(seed, Stream::Demand),
        )?;
        Ok(Self {
            wanted: indices(wanted),
            held: indices(held),
            demand,
        })
    }

    /// Solves for the wanted messages, from the decoded result and the user's held messages.
    pub fn solve(
        &self,
        result: &[Vec<Symbol>],
        held_messages: &[Vec<Symbol>],
        progress: &Progress,
    ) -> Result<Solution> {
        let field = self.demand.field();
        let columns = |messages: &[usize]| {
            let places = messages.iter().map(|message| {
                self.demand
                    .support()
                    .partition_point(|member| member < message)
            });
            self.demand.matrix().columns(&places.collect_vec())
        };
        // V is MDS, so its wanted columns are invertible.
        let inverse = columns(&self.wanted).known_inverse(field, progress)?;
        let through_held = inverse.times(field, &columns(&self.held));
        let minus_one = field.neg(1);
        let weights =
            Matrix::from_rows(inverse.rows().zip(through_held.rows()).map(
                |(on_result, on_held)| [on_result, &field.scaled(minus_one, on_held)].concat(),
            ));
        let known = Matrix::from_rows(result.iter().chain(held_messages));
        let messages = weights.times(field, &known).to_rows();
        Ok(Solution {
            wanted: self.wanted.clone(),
            held: self.held.clone(),
            weights,
            messages,
        })
    }
}
