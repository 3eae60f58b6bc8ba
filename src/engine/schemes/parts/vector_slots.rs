//! The stages with vectors in their slots, which fetch a secret combination β of the functions
//! without any table of candidates. `compact` and `private-computation` rest on this.
//!
//! With β_θ = 1 as β's last non-zero entry, a fresh slot is the next row u of a random invertible
//! matrix, and for R without θ
//!
//! slot(R∪θ) = sgn(θ, R) · w, where w = parent's slot(R) − Σ_{f∉R∪θ} β_f·sgn(f, R)·slot(R∪f).
//!
//! Against T colluders, "parent's slot" is the T parents' slots weighted by λ(their servers, this
//! one): the *cover*. A group's vectors and their covers lie on a polynomial of degree below T.
//! With spare servers, `spares` makes the covers, and a spare's fresh slots.

use std::sync::Arc;

use super::spares::SpareMixing;
use super::stages::{SlotAssignment, Stage, Stages};
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::algebra::subsets::Subset;
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::protocol::contract::plan::{Operand, Recipe};

/// A vector as a weighted sum of the secret matrix's rows: each weight, with its row's index.
pub type RowMix = Vec<(Symbol, usize)>;

#[derive(Debug)]
pub struct VectorSlots {
    pub field: Field,
    pub assignment: SlotAssignment,
    /// β: the weight of each function in the wanted combination.
    pub weights: Vec<Symbol>,
    spares: Option<SpareMixing>,
}

impl VectorSlots {
    /// The slots that fetch the combination β = `weights`, whose last non-zero entry must be 1.
    pub fn new(field: Field, stages: Arc<Stages>, weights: Vec<Symbol>) -> Self {
        let wanted = weights.iter().rposition(|&weight| weight != 0).unwrap_or(0);
        Self {
            field,
            spares: stages.has_spares.then(|| SpareMixing::new(field, &stages)),
            assignment: SlotAssignment::new(stages, wanted),
            weights,
        }
    }

    pub fn stages(&self) -> &Stages {
        &self.assignment.stages
    }

    /// For each function f outside `subset` with β_f ≠ 0: β_f·sgn(f, `subset`), and `subset`∪f.
    pub fn joined(&self, subset: Subset) -> impl Iterator<Item = (Symbol, Subset)> + '_ {
        let outside = self
            .weights
            .iter()
            .enumerate()
            .filter(move |&(function, &weight)| weight != 0 && !subset.contains(function));
        outside.map(move |(function, &weight)| {
            (
                self.field.signed(subset.sign(function), weight),
                subset.with(function),
            )
        })
    }

    /// The cover of a stage past round 1, as weighted stages of the round before.
    pub fn cover(&self, stage: Stage) -> Vec<(Symbol, Stage)> {
        if let Some(spares) = &self.spares {
            return spares.cover(self.stages(), stage);
        }
        let parents = self.stages().parents(stage);
        let curve = Interpolation::new(self.field, parents.clone().map(|parent| parent.server));
        curve
            .weights(stage.server)
            .into_iter()
            .zip(parents)
            .collect()
    }

    /// These weighted stages' fresh slots for `subset`, as a mix of the matrix's rows.
    fn rows_of(&self, stages: Vec<(Symbol, Stage)>, subset: Subset) -> RowMix {
        let row = |(weight, stage): (Symbol, Stage)| (weight, self.assignment.index(stage, subset));
        stages.into_iter().map(row).collect()
    }

    /// The vector in a slot whose `subset` lacks θ.
    pub fn fresh_vector(&self, stage: Stage, subset: Subset) -> RowMix {
        match &self.spares {
            Some(spares) if self.stages().is_spare(stage.server) => {
                self.rows_of(spares.mix(stage), subset)
            }
            _ => vec![(1, self.assignment.index(stage, subset))],
        }
    }

    /// The vector that covers a stage's slot for `subset`∪θ.
    pub fn cover_vector(&self, stage: Stage, subset: Subset) -> RowMix {
        self.rows_of(self.cover(stage), subset)
    }

    /// The vector in any slot.
    pub fn definition(&self, stage: Stage, subset: Subset) -> RowMix {
        let field = self.field;
        let wanted = self.assignment.wanted;
        if !subset.contains(wanted) {
            return self.fresh_vector(stage, subset);
        }
        let rest = subset.without(wanted);
        let mut terms = self.cover_vector(stage, rest);
        for (weight, other) in self.joined(rest).filter(|&(_, other)| other != subset) {
            let taken = |(share, row): (Symbol, usize)| (field.neg(field.mul(weight, share)), row);
            terms.extend(self.fresh_vector(stage, other).into_iter().map(taken));
        }
        let sign = subset.sign(wanted);
        let signed = |(weight, row): (Symbol, usize)| (field.signed(sign, weight), row);
        terms.into_iter().map(signed).collect()
    }

    /// The vectors in one server's slots, in the order of its query.
    pub fn build<'a>(
        &'a self,
        server: usize,
        matrix: &'a Matrix,
    ) -> impl Iterator<Item = Vec<Symbol>> + 'a {
        self.assignment.slots(server).map(|(stage, subset)| {
            let mut vector = vec![0; matrix.width()];
            for (weight, index) in self.definition(stage, subset) {
                self.field.add_scaled(&mut vector, weight, &matrix[index]);
            }
            vector
        })
    }

    /// Adds an index's recipe: Z(slot(T)) = Σ_{f∉T} β_f·sgn(f, T)·row(T∪f) + parent's row(T).
    pub fn decoding(&self, copy: usize, index: usize, recipe: &mut Recipe) {
        let (stage, subset) = self.assignment.slot_of(index);
        let source = |stage: Stage, functions: Subset| Operand::Row {
            server: stage.server,
            row: self.stages().row(stage, copy, functions),
        };
        recipe.extend(
            self.joined(subset)
                .map(|(weight, functions)| (weight, source(stage, functions))),
        );
        if stage.size > 1 {
            recipe.extend(
                self.cover(stage)
                    .into_iter()
                    .map(|(weight, parent)| (weight, source(parent, subset))),
            );
        }
    }
}
