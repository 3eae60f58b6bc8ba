//! The stages with vectors in their slots, which fetch a secret combination β of the functions
//! without any table of candidates. `compact` and `private-computation` rest on this.
//!
//! With β_θ = 1 as β's last non-zero entry, a fresh slot is the next row u of a random invertible
//! matrix, and for R without θ
//!
//! slot(R∪θ) = sgn(θ, R) · w, where w = parent's slot(R) − Σ_{f∉R∪θ} β_f·sgn(f, R)·slot(R∪f).

use std::sync::Arc;

use itertools::Itertools;

use super::stages::{Route, RowPlace, Stage, Stages};
use crate::algebra::subsets::{Subset, complement};
use crate::algebra::{Field, Matrix, Symbol};
use crate::notation::{self, sign_or_coefficient};
use crate::protocol::contract::inference::{Cause, Evidence, Factor, Outcomes, View};
use crate::protocol::contract::scheme::{Ingredient, Recipe};
use crate::story::topic::{Moment, Phase, Topic};

pub const MATRIX: Topic = Topic::given(
    "matrix",
    Phase::Queries,
    "u, w",
    "The rows u of a secret invertible matrix, and vectors w made from them. X(u) is the dot product of u with a block of X.",
);

#[derive(Debug)]
pub struct VectorSlots {
    field: Field,
    route: Route,
    /// β.
    weights: Vec<Symbol>,
}

impl VectorSlots {
    /// `weights` must end, zeros aside, in 1.
    pub fn new(field: Field, stages: Arc<Stages>, weights: Vec<Symbol>) -> Self {
        let wanted = weights.iter().rposition(|&weight| weight != 0).unwrap_or(0);
        Self {
            field,
            route: Route::new(stages, wanted),
            weights,
        }
    }

    pub fn stages(&self) -> &Stages {
        &self.route.stages
    }

    /// β_f·sgn(f, subset) for each function f outside the subset, with the subset that it joins.
    fn joined(&self, subset: Subset) -> impl Iterator<Item = (Symbol, Subset)> + '_ {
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

    /// A slot as a combination of the matrix's rows.
    fn definition(&self, stage: Stage, subset: Subset) -> Vec<(Symbol, usize)> {
        let (index, sign) = self.route.signed_index(stage, subset);
        let mut terms = vec![(self.field.signed(sign, 1), index)];
        if subset.contains(self.route.wanted) {
            let others = self
                .joined(subset.without(self.route.wanted))
                .filter(|&(_, other)| other != subset);
            terms.extend(others.map(|(weight, other)| {
                (
                    self.field.signed(-sign, weight),
                    self.route.index(stage, other),
                )
            }));
        }
        terms
    }

    /// One server's slots, as rows.
    pub fn build<'a>(
        &'a self,
        server: usize,
        matrix: &'a Matrix,
    ) -> impl Iterator<Item = Vec<Symbol>> + 'a {
        self.route.slots(server).map(|(stage, subset)| {
            let mut vector = vec![0; matrix.width()];
            for (weight, index) in self.definition(stage, subset) {
                self.field.add_scaled(&mut vector, weight, &matrix[index]);
            }
            vector
        })
    }

    /// Z(slot(T)) = Σ_{f∉T} β_f·sgn(f, T)·row(T∪f) + parent's row(T).
    pub fn decoding(&self, copy: usize, index: usize, recipe: &mut Recipe) {
        let (stage, subset) = self.route.slot_of(index);
        let source = |stage: Stage, functions: Subset| Ingredient::Row {
            server: stage.server,
            row: self.stages().row(stage, copy, functions),
        };
        recipe.extend(
            self.joined(subset)
                .map(|(weight, functions)| (weight, source(stage, functions))),
        );
        if stage.size > 1 {
            recipe.push((1, source(self.stages().parent(stage), subset)));
        }
    }

    /// The rows of the matrix that the view fixes if β is this one. `first_slot` is where these
    /// stages' slots start in each query.
    pub fn read(&self, view: View, first_slot: usize) -> Result<PartialMatrix, Evidence> {
        let mut rows: Vec<Option<Vec<Symbol>>> = vec![None; view.setting.block_length];
        for &(server, query) in view.queries {
            let seen = |stage: Stage, subset: Subset| {
                query
                    .slots
                    .vector(first_slot + self.stages().slot(stage, subset))
            };
            for (stage, subset) in self.route.slots(server) {
                let index = self.route.signed_index(stage, subset).0;
                let mut row = seen(stage, subset).to_vec();
                if subset.contains(self.route.wanted) {
                    // The definition of w, solved for the parent's slot.
                    row.fill(0);
                    for (weight, other) in self.joined(subset.without(self.route.wanted)) {
                        self.field.add_scaled(&mut row, weight, seen(stage, other));
                    }
                }
                match &rows[index] {
                    Some(before) if *before != row => {
                        return Err(Cause::Collusion.because(format!(
                            "the query of server {} would make the secret vector u{} = {}. But another query makes it {}.",
                            server + 1,
                            index + 1,
                            notation::vector(&row),
                            notation::vector(before)
                        )));
                    }
                    _ => rows[index] = Some(row),
                }
            }
        }
        Ok(PartialMatrix {
            field: self.field,
            rows,
        })
    }

    /// `X̂1(u3) - X̂2(w2)`, where w2 is the vector made from u2. `mark` tells matrices apart.
    pub fn row_label(&self, place: RowPlace, mark: &str, name: impl Fn(usize) -> String) -> String {
        notation::sum(place.functions.members().map(|function| {
            let subset = place.functions.without(function);
            let (index, sign) = self.route.signed_index(place.stage, subset);
            let letter = if subset.contains(self.route.wanted) {
                'w'
            } else {
                'u'
            };
            (
                sign * place.functions.sign(function),
                format!("{}({letter}{mark}{})", name(function), index + 1),
            )
        }))
    }

    /// What each w in a row stands for.
    pub fn row_details(&self, place: RowPlace, mark: &str) -> Vec<String> {
        let subsets = place
            .functions
            .members()
            .map(|function| place.functions.without(function));
        let define = |subset: Subset| {
            let (index, sign) = self.route.signed_index(place.stage, subset);
            let terms = self
                .definition(place.stage, subset)
                .into_iter()
                .map(|(weight, row)| {
                    (
                        sign_or_coefficient(self.field, self.field.signed(sign, weight)),
                        format!("u{mark}{}", row + 1),
                    )
                });
            format!("w{mark}{} = {}", index + 1, notation::sum(terms))
        };
        subsets
            .filter(|subset| subset.contains(self.route.wanted))
            .map(define)
            .collect()
    }

    /// `things` is what the functions are called, in the singular.
    pub fn reason(&self, moment: Moment, thing: &str) -> String {
        match moment {
            Moment::Round(0) => format!("Each server is asked for every {thing}, dotted with one secret vector u of its own."),
            Moment::Round(round) => format!(
                "Each row now adds {} {thing}s. The u are new; each w hides a vector that another server saw, mixed with new ones so that it looks just as random.",
                round + 1
            ),
            Moment::Restore => format!("The combinations share their {thing}s, shifted by one, so this row repeats what other rows of its stage say."),
            Moment::Decode { index, .. } => match self.route.slot_of(index).0 {
                Stage { size: 1, .. } => "These rows share one vector, so weighting them gives the wanted combination at that vector.".into(),
                stage => format!(
                    "Weighting these rows gives the wanted combination at a new vector, less a row that server {} has already given.",
                    self.stages().parent(stage).server + 1
                ),
            },
            Moment::Assemble { .. } => "The user knows the result's dot product with every row of its matrix, so the inverse matrix gives the symbols themselves.".into(),
        }
    }
}

/// One symbol of the result: a row of the inverse matrix, times `scale`, applied to a lane.
pub fn assembling(
    field: Field,
    inverse: &Matrix,
    scale: Symbol,
    (lane, position): (usize, usize),
    recipe: &mut Recipe,
) {
    let weights = inverse[position]
        .iter()
        .enumerate()
        .filter(|(_, weight)| **weight != 0);
    recipe.extend(weights.map(|(index, &weight)| {
        (
            field.mul(scale, weight),
            Ingredient::Decoded { lane, index },
        )
    }));
}

/// The rows of the secret matrix that a view fixes.
///
/// They are independent for any candidate that fits: they span the same space as the observed
/// slots, and every candidate fixes as many rows as the true one.
pub struct PartialMatrix {
    field: Field,
    rows: Vec<Option<Vec<Symbol>>>,
}

impl PartialMatrix {
    pub fn factor(&self) -> Factor {
        Factor::one_of(
            "matrix",
            Outcomes::vectors(
                self.field,
                self.rows.len(),
                self.rows.iter().flatten().count(),
            ),
        )
    }

    /// An invertible matrix with these rows.
    pub fn completed(self) -> Vec<Vec<Symbol>> {
        let size = self.rows.len();
        let (_, pivots) = Matrix::from_rows(self.rows.iter().flatten()).echelon(self.field);
        let unit = |column: usize| {
            (0..size)
                .map(|entry| (entry == column).into())
                .collect_vec()
        };
        let mut units = complement(&pivots, size).into_iter().map(unit);
        self.rows
            .into_iter()
            .filter_map(|row| row.or_else(|| units.next()))
            .collect()
    }
}
