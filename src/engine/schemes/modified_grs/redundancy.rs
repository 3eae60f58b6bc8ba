//! Restores the rows that are not sent. The first r functions, B, are a basis for the rest, so a
//! row with none of them follows from the other rows of its stage.

use std::sync::Arc;

use crate::engine::algebra::subsets::Subset;
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::schemes::parts::stages::{RowPlace, Stages};

pub struct Redundancy {
    field: Field,
    stages: Arc<Stages>,
    /// r: the number of functions in the basis B.
    basis: usize,
    /// M: row g − r writes Y_g as a combination of the functions in B.
    relations: Matrix,
}

impl Redundancy {
    pub fn new(
        field: Field,
        stages: Arc<Stages>,
        beta: &Matrix,
        progress: &Progress,
    ) -> Result<Self> {
        let basis = beta.width();
        let inverse = Matrix::from_rows(beta.rows().take(basis)).known_inverse(field, progress)?;
        let relations = Matrix::from_rows(beta.rows().skip(basis)).times(field, &inverse);
        Ok(Self {
            field,
            stages,
            basis,
            relations,
        })
    }

    /// A function as a combination of those in B.
    pub fn mix(&self, function: usize) -> Vec<Symbol> {
        match function.checked_sub(self.basis) {
            Some(dependent) => self.relations[dependent].to_vec(),
            None => (0..self.basis)
                .map(|member| (member == function).into())
                .collect(),
        }
    }

    /// The terms that row R∪g gains, where R is `rest` and g is `dependent`: each R∪b with b in B,
    /// weighted by `−M[g][b]·sgn(g, R)·sgn(b, R)`.
    #[inline]
    fn swaps(&self, rest: Subset, dependent: usize) -> impl Iterator<Item = (Symbol, Subset)> + '_ {
        let mut sign = -rest.sign(dependent);
        let weights = self.relations[dependent - self.basis].iter().enumerate();
        weights.filter_map(move |(member, &weight)| {
            // sgn(b, R) flips at each member of R that b passes.
            if rest.contains(member) {
                sign = -sign;
                return None;
            }
            (weight != 0).then(|| (self.field.signed(sign, weight), rest.with(member)))
        })
    }

    /// Restores a server's unsent rows with no elimination. Replacing each Y_g by Y_g − Σ M·Y_b,
    /// which is 0, turns each unsent row into 0; so one that starts as 0 ends as minus its value.
    pub fn restore(&self, rows: &mut [Symbol]) {
        let Stages {
            subset_index,
            functions,
            ..
        } = &*self.stages;
        for stage in self
            .stages
            .at(0)
            .take_while(|stage| stage.size <= functions - self.basis)
        {
            let subsets = subset_index.of_size(stage.size);
            let rows = &mut rows[self.stages.row(stage, 0, subsets[0])..][..subsets.len()];
            // In lexicographic order, the missing rows come last.
            let sent = subsets.partition_point(|subset| subset.count_below(self.basis) > 0);
            let mut work = rows.to_vec();
            work[sent..].fill(0);
            for dependent in self.basis..*functions {
                for &rest in subset_index
                    .of_size(stage.size - 1)
                    .iter()
                    .filter(|rest| !rest.contains(dependent))
                {
                    let swapped = self
                        .swaps(rest, dependent)
                        .map(|(weight, subset)| (weight, work[subset_index.rank(subset)]));
                    let change = self.field.sum_products(swapped);
                    let target = &mut work[subset_index.rank(rest.with(dependent))];
                    *target = self.field.add(*target, change);
                }
            }
            rows[sent..]
                .iter_mut()
                .zip(&work[sent..])
                .for_each(|(row, &value)| *row = self.field.neg(value));
        }
    }

    /// One unsent row as a weighted sum of sent rows, by the relation that `restore` uses.
    pub fn recipe(&self, row: usize) -> Vec<(Symbol, usize)> {
        let RowPlace {
            stage, functions, ..
        } = self.stages.place(0, row);
        let mut terms: Vec<(Subset, Symbol)> = vec![(functions, self.field.neg(1))];
        for dependent in functions.members() {
            let swap = |&(subset, factor): &(Subset, Symbol)| {
                self.swaps(subset.without(dependent), dependent)
                    .map(move |(weight, swapped)| (swapped, self.field.mul(factor, weight)))
            };
            let mut swapped: Vec<(Subset, Symbol)> = terms.iter().flat_map(swap).collect();
            swapped.sort_unstable_by_key(|(subset, _)| *subset);
            // Every earlier term holds `dependent` and no new one does, so only new ones merge.
            let merged = swapped.chunk_by(|left, right| left.0 == right.0);
            let merged = merged.map(|same| {
                (
                    same[0].0,
                    same.iter().fold(0, |sum, term| self.field.add(sum, term.1)),
                )
            });
            terms.extend(merged.filter(|&(_, weight)| weight != 0));
        }
        let mut recipe: Vec<(Symbol, usize)> = terms[1..]
            .iter()
            .map(|&(subset, weight)| (weight, self.stages.row(stage, 0, subset)))
            .collect();
        recipe.sort_unstable_by_key(|&(_, row)| row);
        recipe
    }
}
