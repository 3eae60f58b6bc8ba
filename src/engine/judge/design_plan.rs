//! The user's plan for one table of a design: its disguise, its queries and how it decodes.

use std::sync::Arc;

use super::decoding::Decodability;
use super::design::{Design, QueryTable};
use super::disguise::{Relabelling, ShuffleEntry};
use super::row::{Addend, LetterSymbol, RowSum, written};
use super::setup::{Setup, Shuffling};
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::error::{Result, refuse};
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe};
use crate::engine::protocol::exchange::layout::{Layout, Term};
use crate::engine::protocol::exchange::query::{Functions, Query, SignedPosition, Slots};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::random::{RandomStream, Seed, Stream};

pub struct DesignPlan {
    pub setup: Setup,
    /// The table that is run, with its rows in the order in which they are sent.
    pub table: QueryTable,
    /// The number of tables that serve this demand, among which the user picks at random.
    pub alternatives: usize,
    /// The disguise that was drawn. It lists every position of every order.
    pub disguise: Relabelling,
    /// The recipe for each wanted symbol, by letter and then by position.
    recipes: Vec<Recipe>,
}

fn draw_disguise(setup: &Setup, seed: Seed) -> Relabelling {
    let [mut shuffles, mut signs] =
        [Stream::Shuffles, Stream::Signs].map(|it| RandomStream::new(seed, it));
    let mut disguise = Relabelling::default();
    for order in 0..setup.orders() {
        let shuffled = shuffles.permutation(setup.block);
        for (position, &to) in shuffled.iter().enumerate() {
            let is_shuffled = setup.shuffling != Shuffling::None;
            let to = if is_shuffled { to as usize } else { position };
            let is_flipped = setup.has_signs() && signs.below(2) == 1;
            let sign = if is_flipped { -1 } else { 1 };
            let entry = ShuffleEntry { order, position };
            disguise.0.insert(entry, (to, sign));
        }
    }
    disguise
}

impl DesignPlan {
    pub fn new(design: &Design, index: usize, seed: Seed) -> Result<Self> {
        let (setup, mut table) = (design.setup().clone(), design.tables()[index].clone());
        let disguise = draw_disguise(&setup, seed);
        for rows in &mut table.rows {
            rows.sort_by_cached_key(|row| as_sent(&setup, &disguise, row).reading_order());
        }
        let mut recipes = Vec::new();
        for (symbol, mix) in Decodability::of(&setup, &table).symbols {
            let Some(mix) = mix else {
                refuse!(
                    Demand,
                    "this table gives no {symbol}; make it decode, then step through it"
                );
            };
            let ingredients = mix.into_iter().map(|(weight, at)| {
                let (server, row) = (at.server, at.row);
                (weight, Operand::Row { server, row })
            });
            recipes.push(ingredients.collect());
        }
        Ok(Self {
            alternatives: design.alternatives(index).len(),
            setup,
            table,
            disguise,
            recipes,
        })
    }

    /// Where the disguise sends a position of one of its orders, and with what sign.
    pub fn destination(&self, order: usize, position: usize) -> (usize, i64) {
        self.disguise.0[&ShuffleEntry { order, position }]
    }

    pub fn demand(&self) -> Demand {
        let Setup { field, letters, .. } = &self.setup;
        let wanted = Matrix::from_rows(self.table.want.iter().map(|&letter| &letters[letter]));
        let is_used = |message: &usize| wanted.rows().any(|row| row[*message] != 0);
        let support: Vec<usize> = (0..letters.width()).filter(is_used).collect();
        let coefficients = wanted.columns(&support);
        Demand::from_matrix(*field, letters.width(), support, coefficients)
    }

    pub fn query(&self, setting: &Setting, functions: &Arc<Functions>, rows: &[RowSum]) -> Query {
        let mut positions = Vec::new();
        let mut term = |addend: &Addend| {
            let LetterSymbol { letter, position } = addend.symbol;
            positions.push(SignedPosition::new(setting.field, position, 1));
            Term {
                function: letter,
                slot: positions.len() - 1,
                coefficient: addend.coefficient,
            }
        };
        let sent = rows
            .iter()
            .map(|row| as_sent(&self.setup, &self.disguise, row));
        let terms: Vec<Vec<Term>> = sent
            .map(|row| row.addends().iter().map(&mut term).collect())
            .collect();
        let layout = Layout::new([rows.len()], Vec::new(), move |row, out| {
            out.extend(&terms[row])
        });
        Query {
            layout: Arc::new(layout),
            ..Query::new(setting, functions.clone(), Slots::Positions(positions))
        }
    }
}

/// A row as it is sent: disguised, with coefficients in one form that hides how they were typed.
fn as_sent(setup: &Setup, disguise: &Relabelling, row: &RowSum) -> RowSum {
    disguise.apply(setup, row).map(|addend| Addend {
        coefficient: written(setup.field, setup.field.symbol(addend.coefficient.into())),
        ..addend
    })
}

impl Plan for DesignPlan {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        recipe.extend(&self.recipes[lane * self.setup.block + index]);
    }

    fn assembling(&self, lane: usize, position: usize, recipe: &mut Recipe) {
        let order = self.setup.order_of(self.table.want[lane]);
        for index in 0..self.setup.block {
            let (to, sign) = self.destination(order, index);
            if to == position {
                let weight: Symbol = self.setup.field.signed(sign, 1);
                recipe.push((weight, Operand::Decoded { lane, index }));
            }
        }
    }
}
