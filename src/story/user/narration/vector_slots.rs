//! Slots that hold vectors, told to the user.

use itertools::Itertools;

use super::narrator::Moment;
use crate::engine::algebra::subsets::Subset;
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::schemes::parts::stages::{RowPlace, Stage, Stages};
use crate::engine::schemes::parts::vector_slots::{RowMix, VectorSlots};
use crate::engine::wording::servers_named;
use crate::story::notation::formula::{Formula, Name};
use crate::story::notation::{self, sign_or_coefficient};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot, excerpt};
use crate::story::steps::note::Note;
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
    /// A slot's letter, index and sign. A u is a row of the matrix, an m is a spare's mix of such
    /// rows, and a w has a cover. The vectors m2 and w2 are made from u2, among others.
    fn slot_label(&self, stage: Stage, subset: Subset) -> (char, usize, i64) {
        let (letter, named) = match subset.contains(self.assignment.wanted) {
            true => ('w', stage),
            false if self.stages().is_spare(stage.server) => ('m', Stage { server: 0, ..stage }),
            false => ('u', stage),
        };
        let (index, sign) = self.assignment.signed_index(named, subset);
        (letter, index, sign)
    }

    /// A row in the user's notation, as in `X̂1(u3) - X̂2(w2)`.
    pub fn row_label(
        &self,
        place: RowPlace,
        matrix: Option<usize>,
        name: impl Fn(usize) -> Formula,
    ) -> Formula {
        notation::sum(place.functions.members().map(|function| {
            let (letter, index, sign) =
                self.slot_label(place.stage, place.functions.without(function));
            (
                sign * place.functions.sign(function),
                name(function).of(slot_name(letter, matrix, index)),
            )
        }))
    }

    /// The definition of each w and m in a row, as a sum of the vectors u.
    pub fn row_details(&self, place: RowPlace, matrix: Option<usize>) -> Vec<Formula> {
        let define = |function: usize| {
            let subset = place.functions.without(function);
            let (letter, index, sign) = self.slot_label(place.stage, subset);
            let term = |(weight, row): (Symbol, usize)| {
                (
                    sign_or_coefficient(self.field, self.field.signed(sign, weight)),
                    slot_name('u', matrix, row),
                )
            };
            let terms = self.definition(place.stage, subset).into_iter().map(term);
            (letter != 'u').then(|| slot_name(letter, matrix, index).equals(notation::sum(terms)))
        };
        place.functions.members().filter_map(define).collect()
    }

    /// The index of the vector u that each w of a row hides. A w that hides several fixes none.
    pub fn hidden_vectors(&self, place: RowPlace) -> Vec<usize> {
        let wanted = self.assignment.wanted;
        let hidden = |subset: Subset| match self.cover_vector(place.stage, subset.without(wanted))[..]
        {
            [(_, index)] => Some(index),
            _ => None,
        };
        let members = place.functions.members();
        members
            .map(|function| place.functions.without(function))
            .filter(|subset| subset.contains(wanted))
            .filter_map(hidden)
            .collect()
    }

    /// A grid that adds up a mix of the matrix's rows, each beside the server that has it.
    fn mix_picture(
        &self,
        title: String,
        (mix, name): (RowMix, String),
        matrix: &Matrix,
        which: Option<usize>,
    ) -> Grid {
        let shown = excerpt([], matrix.width());
        let spots = |vector: &[Symbol], accent: Accent| {
            Vec::from_iter(shown.iter().map(|&at| GridSpot::new(vector[at], accent)))
        };
        let mut total: Vec<Symbol> = vec![0; matrix.width()];
        let mut rows = Vec::new();
        for (weight, index) in mix {
            let vector = self.field.scaled(weight, &matrix[index]);
            self.field.add_scaled(&mut total, 1, &vector);
            let label = notation::sum([(
                sign_or_coefficient(self.field, weight),
                slot_name('u', which, index),
            )]);
            let (holder, _) = self.assignment.slot_of(index);
            let row = GridRow::new(label, spots(&vector, Accent::Plain));
            rows.push(row.saying(format!("server {}'s row", holder.server + 1), Accent::Faint));
        }
        let total = GridRow::new("together", spots(&total, Accent::Point));
        rows.push(total.saying(name, Accent::Point).ruled(true).essential());
        Grid::by_position(title, &shown, rows).part_of(0, matrix.width())
    }

    /// A grid of the mix that a round brings in: in round 1 a spare's vector, and later a cover.
    /// It is `None` if the round has no mix of several vectors.
    pub fn round_picture(
        &self,
        round: usize,
        matrix: &Matrix,
        which: Option<usize>,
    ) -> Option<Grid> {
        let stages = self.stages();
        let first_stage = |server: usize| stages.at(server).find(|stage| stage.size == round + 1);
        if round == 0 {
            let spare = first_stage(stages.servers).filter(|_| stages.has_spares)?;
            let mix = self.fresh_vector(spare, Subset::EMPTY);
            let name = format!("server {} gets this", spare.server + 1);
            let grid =
                self.mix_picture("A spare server's vector".into(), (mix, name), matrix, which);
            return Some(grid.captioned("its answer will be the same mix of theirs"));
        }
        let others = (0..stages.functions).filter(|&function| function != self.assignment.wanted);
        let mix = self.cover_vector(first_stage(0)?, Subset::of(others.take(round - 1)));
        let title = format!("{} rows make the cover of one", mix.len());
        let caption = match stages.colluders {
            1 => "no one server holds all its parts".into(),
            colluders => format!("any {colluders} of these are independent"),
        };
        (mix.len() > 1).then(|| {
            self.mix_picture(title, (mix, "server 1's cover".into()), matrix, which)
                .captioned(caption)
        })
    }

    /// The sentence for a round of rows, from 0. `thing` is what a function is called.
    fn round_reason(&self, round: usize, thing: &str) -> String {
        let Stages {
            servers,
            colluders,
            has_spares,
            ..
        } = *self.stages();
        let terms = round + 1;
        match round {
            0 if has_spares => format!(
                "The first {servers} servers are each asked for every {thing}, dotted with a secret vector u of their own. Each spare gets a mix m of those vectors, so any {servers} answers to a row will fix the rest."
            ),
            0 => format!(
                "Each server is asked for every {thing}, dotted with one secret vector u of its own."
            ),
            _ if has_spares => format!(
                "Each row now adds {terms} {thing}s. Each w hides a difference of the servers' last vectors, mixed with new ones so that it looks just as random. A spare again gets a mix of the others' rows."
            ),
            _ if colluders > 1 => format!(
                "Each row now adds {terms} {thing}s. Each w hides a mix of vectors that {colluders} other servers saw, so no {colluders} servers hold both a mix and all its parts."
            ),
            _ => format!(
                "Each row now adds {terms} {thing}s. The u are new; each w hides a vector that another server saw, mixed with new ones so that it looks just as random."
            ),
        }
    }

    /// The sentence for decoding the symbol with this index.
    fn decoding_reason(&self, index: usize) -> String {
        let (stage, _) = self.assignment.slot_of(index);
        if stage.size == 1 {
            return "These rows share one vector, so weighting them gives the wanted combination at that vector.".into();
        }
        let cover = self.cover(stage);
        let givers = cover.iter().map(|(_, earlier)| earlier.server).unique();
        let givers = servers_named(&givers.collect_vec());
        let cover = match cover.len() {
            1 => format!("a row that {givers} has"),
            _ => format!("the cover: a mix of rows that {givers} have"),
        };
        format!(
            "Weighting these rows gives the wanted combination at a new vector, less {cover} already given."
        )
    }

    /// The sentence for a step. `thing` is what a function is called, in the singular.
    pub fn reason(&self, moment: Moment, thing: &str) -> String {
        match moment {
            Moment::Round(round) => self.round_reason(round, thing),
            Moment::Restore => format!("The combinations share their {thing}s, shifted by one, so this row repeats what rows beside it say."),
            Moment::Decode { index, .. } => self.decoding_reason(index),
            Moment::Assemble { .. } => "The user knows the result's dot product with every row of its matrix, so the inverse matrix gives the symbols themselves.".into(),
        }
    }
}

/// The line of one vector u, in a scheme that has one matrix.
pub fn matrix_line(matrix: &Matrix, index: usize) -> Formula {
    slot_name('u', None, index).equals(notation::symbols(&matrix[index]))
}

/// The note on drawing the matrix, in a scheme that has one.
pub fn matrix_note(matrix: &Matrix) -> Note {
    let size = matrix.height();
    let sentence = format!(
        "The user draws a secret invertible {size} × {size} matrix. Servers will be asked for dot products with its rows u, not for single symbols."
    );
    Note::new("The matrix", sentence).showing(matrix_line(matrix, 0))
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
