//! Slots that hold vectors, told to the user.

use itertools::Itertools;

use super::narrator::Moment;
use crate::engine::algebra::Matrix;
use crate::engine::algebra::subsets::Subset;
use crate::engine::schemes::parts::stages::{RowPlace, Stage};
use crate::engine::schemes::parts::vector_slots::VectorSlots;
use crate::engine::wording::servers_named;
use crate::story::notation::formula::{Formula, Name};
use crate::story::notation::{self, sign_or_coefficient};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::topic::{Phase, Topic};

pub const MATRIX: Topic = Topic::given(
    "matrix",
    Phase::Queries,
    "u",
    "The rows u of a secret invertible matrix, and vectors w made from them. X(u) is the dot product of u with a block of X.",
);

/// Names a slot's vector: `u5`, or `u2.5` for row 5 of the second of several matrices.
pub fn slot_name(letter: char, matrix: Option<usize>, index: usize) -> Formula {
    Name::new(
        letter,
        matrix
            .into_iter()
            .chain([index])
            .map(|index| index + 1)
            .join("."),
    )
    .into()
}

impl VectorSlots {
    /// A row in the user's notation, as in `X̂1(u3) - X̂2(w2)`. The vector w2 is made from u2.
    pub fn row_label(
        &self,
        place: RowPlace,
        matrix: Option<usize>,
        name: impl Fn(usize) -> Formula,
    ) -> Formula {
        notation::sum(place.functions.members().map(|function| {
            let subset = place.functions.without(function);
            let (index, sign) = self.assignment.signed_index(place.stage, subset);
            let letter = if subset.contains(self.assignment.wanted) {
                'w'
            } else {
                'u'
            };
            (
                sign * place.functions.sign(function),
                name(function).of(slot_name(letter, matrix, index)),
            )
        }))
    }

    /// The definition of each w in a row, as a sum of the vectors u.
    pub fn row_details(&self, place: RowPlace, matrix: Option<usize>) -> Vec<Formula> {
        let subsets = place
            .functions
            .members()
            .map(|function| place.functions.without(function));
        let define = |subset: Subset| {
            let (index, sign) = self.assignment.signed_index(place.stage, subset);
            let terms = self
                .definition(place.stage, subset)
                .into_iter()
                .map(|(weight, row)| {
                    (
                        sign_or_coefficient(self.field, self.field.signed(sign, weight)),
                        slot_name('u', matrix, row),
                    )
                });
            slot_name('w', matrix, index).equals(notation::sum(terms))
        };
        subsets
            .filter(|subset| subset.contains(self.assignment.wanted))
            .map(define)
            .collect()
    }

    /// A grid of how T servers' vectors make the cover of one row of server 1. It needs T > 1.
    pub fn cover_picture(
        &self,
        round: usize,
        matrix: &Matrix,
        which: Option<usize>,
    ) -> Option<Grid> {
        let (stages, wanted) = (self.stages(), self.assignment.wanted);
        let stage = stages
            .at(0)
            .find(|stage| stage.size == round + 1)
            .filter(|_| round > 0 && stages.colluders > 1)?;
        let subset = Subset::of(
            (0..stages.functions)
                .filter(|&it| it != wanted)
                .take(round - 1),
        );
        let (shown, mut cover) = (excerpt([], matrix.width()), vec![0; matrix.width()]);
        let mut rows = Vec::new();
        for (weight, parent) in self.cover(stage) {
            let index = self.assignment.index(parent, subset);
            let vector = self.field.scaled(weight, &matrix[index]);
            self.field.add_scaled(&mut cover, 1, &vector);
            let label = notation::sum([(
                sign_or_coefficient(self.field, weight),
                slot_name('u', which, index),
            )]);
            let row = GridRow::new(label, shown.iter().map(|&at| GridSpot::plain(vector[at])));
            rows.push(row.saying(format!("server {}'s row", parent.server + 1), Accent::Faint));
        }
        let total = GridRow::new(
            "together",
            shown
                .iter()
                .map(|&at| GridSpot::new(cover[at], Accent::Point)),
        );
        rows.push(
            total
                .saying("server 1's cover", Accent::Point)
                .ruled(true)
                .essential(),
        );
        let title = format!("{} rows make the cover of one", stages.colluders);
        let caption = format!("any {} of these are independent", stages.colluders);
        Some(
            Grid::by_position(title, &shown, rows)
                .part_of(0, matrix.width())
                .captioned(caption),
        )
    }

    /// The sentence for a step. `thing` is what a function is called, in the singular.
    pub fn reason(&self, moment: Moment, thing: &str) -> String {
        match moment {
            Moment::Round(0) => format!("Each server is asked for every {thing}, dotted with one secret vector u of its own."),
            Moment::Round(round) if self.stages().colluders > 1 => format!(
                "Each row now adds {} {thing}s. Each w hides a mix of vectors that {colluders} other servers saw, so no {colluders} servers hold both a mix and all its parts.",
                round + 1, colluders = self.stages().colluders
            ),
            Moment::Round(round) => format!(
                "Each row now adds {} {thing}s. The u are new; each w hides a vector that another server saw, mixed with new ones so that it looks just as random.",
                round + 1
            ),
            Moment::Restore => format!("The combinations share their {thing}s, shifted by one, so this row repeats what rows beside it say."),
            Moment::Decode { index, .. } => match self.assignment.slot_of(index).0 {
                Stage { size: 1, .. } => "These rows share one vector, so weighting them gives the wanted combination at that vector.".into(),
                stage if self.stages().colluders > 1 => format!(
                    "Weighting these rows gives the wanted combination at a new vector, less the cover: a mix of rows that {} have already given.",
                    servers_named(&self.stages().parents(stage).map(|parent| parent.server).collect_vec())
                ),
                stage => format!( "Weighting these rows gives the wanted combination at a new vector, less a row that server {} has already given.",
                    self.stages().parent(stage).server + 1
                ),
            },
            Moment::Assemble { .. } => "The user knows the result's dot product with every row of its matrix, so the inverse matrix gives the symbols themselves.".into(),
        }
    }
}

/// A grid of the secret vectors u. `first_line` is the index of the first among the topic's lines.
pub fn matrix_picture(matrix: &Matrix, which: Option<usize>, first_line: usize) -> Grid {
    let shown = excerpt([], matrix.height());
    let row = |&row: &usize| {
        let weights = shown
            .iter()
            .map(|&position| GridSpot::plain(matrix[row][position]));
        GridRow::new(slot_name('u', which, row), weights).of(MATRIX.line(first_line + row))
    };
    let grid = Grid::by_position(
        "The disguise: a weight for each position",
        &shown,
        shown.iter().map(row).collect(),
    );
    grid.part_of(matrix.height() - shown.len(), matrix.width())
        .captioned("you write X(u1); they see only its random weights")
}
