//! Repairs the answers before decoding. True answers lie on a polynomial of degree below
//! A = N − U − 2B, so spare answers expose the liars and replace wrong and missing answers.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::engine::algebra::interpolation::{Interpolation, outliers};
use crate::engine::algebra::{Field, Symbol};
use crate::engine::protocol::exchange::query::Answer;
use crate::engine::protocol::problem::shape::Shape;

/// Symbols that a thread checks at a time.
const STRIP: usize = 1 << 12;

/// A split of the answers: at least A + B that lie on one polynomial, and at most B that do not.
/// With at most B liars, A of the former are honest, so the polynomial is the true one however many
/// servers are silent.
pub struct Agreement {
    field: Field,
    /// A = N − U − 2B: the number of answers that fix the polynomial.
    essential: usize,
    agreeing: Vec<usize>,
    pub lying: Vec<usize>,
}

impl Agreement {
    /// Finds the agreement, if any, among equally long answers. A silent server's is `None`.
    pub fn find(field: Field, shape: Shape, answers: &[Option<&Answer>]) -> Option<Self> {
        let (essential, most_liars) = (shape.essential_servers(), shape.tolerance().lying);
        let agreeing = (0..answers.len())
            .filter(|&server| answers[server].is_some())
            .collect();
        let mut found = Self {
            field,
            essential,
            agreeing,
            lying: Vec::new(),
        };
        let symbols: Vec<&[Symbol]> = answers
            .iter()
            .map(|it| it.map_or(&[][..], Answer::symbols))
            .collect();
        let mut checked = 0;
        // Each dispute removes a liar's whole answer, so at most B places need solving.
        loop {
            let surplus = found.agreeing.len().checked_sub(essential + most_liars)?;
            let Some(place) = found.first_dispute(&symbols, checked) else {
                found.lying.sort_unstable();
                return Some(found);
            };
            let points: Vec<(usize, Symbol)> = found
                .agreeing
                .iter()
                .map(|&server| (server, symbols[server][place]))
                .collect();
            let liars = outliers(
                field,
                &points,
                essential,
                surplus.min(most_liars - found.lying.len()),
            )?;
            found.agreeing.retain(|server| !liars.contains(server));
            found.lying.extend(liars);
            checked = place + 1;
        }
    }

    fn curve(&self) -> Interpolation {
        Interpolation::new(self.field, self.agreeing[..self.essential].iter().copied())
    }

    /// The first place from `start` on at which the servers that agree so far lie on no polynomial.
    fn first_dispute(&self, symbols: &[&[Symbol]], start: usize) -> Option<usize> {
        let ((basis, others), curve) = (self.agreeing.split_at(self.essential), self.curve());
        let length = symbols[basis[0]].len();
        let in_strip = |first: usize| {
            let strip = |&server: &usize| &symbols[server][first..length.min(first + STRIP)];
            let differs = |server: &usize| {
                let expected = curve.at(*server, basis.iter().map(strip));
                expected
                    .iter()
                    .zip(strip(server))
                    .position(|(left, right)| left != right)
            };
            Some(first + others.iter().filter_map(differs).min()?)
        };
        (start..length)
            .into_par_iter()
            .step_by(STRIP)
            .find_map_first(in_strip)
    }

    /// The true answers of the first A servers, which are all that the decoder reads.
    pub fn repaired<'a>(&self, answers: &'a [Answer]) -> Vec<Cow<'a, Answer>> {
        let (basis, curve) = (&self.agreeing[..self.essential], self.curve());
        let truth = |server: usize| match basis.contains(&server) {
            true => Cow::Borrowed(&answers[server]),
            false => Cow::Owned(Answer {
                rows: answers[basis[0]].rows,
                symbols: curve.at(server, basis.iter().map(|&it| answers[it].symbols())),
            }),
        };
        (0..self.essential).into_par_iter().map(truth).collect()
    }
}
