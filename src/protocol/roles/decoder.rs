//! The decoder. It can reach the user's secrets and the answers, and never the database.

use crate::algebra::{Matrix, Symbol};
use crate::error::{Result, require};
use crate::progress::Progress;
use crate::protocol::contract::plan::{Ingredient, Plan, Recipe};
use crate::protocol::exchange::query::Answer;
use crate::protocol::exchange::setting::Setting;

/// Values worked on at a time, so that one recipe serves many short blocks.
const BATCH: usize = 1 << 17;
const TASK: &str = "Decoding";

/// Turns answers into the result.
#[derive(Clone, Copy)]
pub struct Decoder<'a> {
    pub(crate) setting: &'a Setting,
    pub(crate) plan: &'a dyn Plan,
}

/// Every value that the decoder had for the first block: each server's rows, then the lanes.
#[derive(Debug, Default)]
pub(crate) struct Trace(Vec<Symbol>);

impl Trace {
    pub fn value(&self, setting: &Setting, source: Ingredient) -> Symbol {
        self.0[Addresses::of(setting).locate(source)]
    }
}

/// Where a block's values lie.
#[derive(Clone, Copy)]
struct Addresses {
    rows: usize,
    first_lane: usize,
    block_length: usize,
}

impl Addresses {
    fn of(setting: &Setting) -> Self {
        let rows = setting.layout.rows();
        Self {
            rows,
            first_lane: rows * setting.asked_servers(),
            block_length: setting.block_length,
        }
    }

    #[inline]
    fn locate(self, source: Ingredient) -> usize {
        match source {
            Ingredient::Row { server, row } => server * self.rows + row,
            Ingredient::Decoded { lane, index } => {
                self.first_lane + lane * self.block_length + index
            }
        }
    }
}

impl Decoder<'_> {
    /// The L wanted combinations, from one answer for each server, for messages of `length` symbols.
    pub fn decode(&self, answers: &[Answer], length: usize) -> Result<Vec<Vec<Symbol>>> {
        Ok(self
            .decode_watched(answers, length, &Progress::default())?
            .0)
    }

    pub(crate) fn decode_watched(
        &self,
        answers: &[Answer],
        length: usize,
        progress: &Progress,
    ) -> Result<(Vec<Vec<Symbol>>, Trace)> {
        let Setting {
            field,
            shape,
            block_length,
            ..
        } = *self.setting;
        let blocks = length.div_ceil(block_length);
        self.check(answers, blocks)?;
        let addresses = Addresses::of(self.setting);
        let symbols = self.setting.lanes * block_length;
        let width = addresses.first_lane + symbols;
        let mut values = Matrix::zero((BATCH / width).clamp(1, blocks), width);
        let mut result = vec![vec![0; blocks * block_length]; shape.combinations()];
        let mut trace = Trace::default();
        let mut recipe = Recipe::new();
        let evaluate = |recipe: &Recipe, values: &[Symbol]| {
            field.sum_products(
                recipe
                    .iter()
                    .map(|&(weight, source)| (weight, values[addresses.locate(source)])),
            )
        };
        for first in (0..blocks).step_by(values.height()) {
            let batch = values.height().min(blocks - first);
            for (server, answer) in answers
                .iter()
                .enumerate()
                .take(self.setting.asked_servers())
            {
                progress.report(TASK, first, blocks)?;
                for block in 0..batch {
                    self.fill_rows(
                        answer.block(first + block),
                        &mut values[block][server * addresses.rows..][..addresses.rows],
                    );
                }
            }
            for place in 0..symbols {
                progress.tick(TASK, first * symbols + place * batch, blocks * symbols)?;
                let (lane, index) = self.decoded_at(place);
                recipe.clear();
                self.plan.decoding(lane, index, &mut recipe);
                for block in 0..batch {
                    values[block][addresses.locate(Ingredient::Decoded { lane, index })] =
                        evaluate(&recipe, &values[block]);
                }
            }
            for (combination, position) in itertools::iproduct!(0..result.len(), 0..block_length) {
                recipe.clear();
                self.plan.assembling(combination, position, &mut recipe);
                for block in 0..batch {
                    result[combination][(first + block) * block_length + position] =
                        evaluate(&recipe, &values[block]);
                }
            }
            if first == 0 {
                trace = Trace(values[0].to_vec());
            }
        }
        result
            .iter_mut()
            .for_each(|combination| combination.truncate(length));
        Ok((result, trace))
    }

    /// The lane and index of the symbol that is decoded in this place.
    pub(crate) fn decoded_at(&self, place: usize) -> (usize, usize) {
        match self.plan.decoding_order() {
            Some(order) => (order[place].0 as usize, order[place].1 as usize),
            None => (
                place / self.setting.block_length,
                place % self.setting.block_length,
            ),
        }
    }

    fn check(&self, answers: &[Answer], blocks: usize) -> Result<()> {
        let Setting {
            field,
            shape,
            layout,
            ..
        } = self.setting;
        require!(
            blocks > 0,
            Exchange,
            "the messages' length must be at least 1"
        );
        require!(
            answers.len() == shape.servers(),
            Exchange,
            "give one answer for each of the {} servers",
            shape.servers()
        );
        let expected = layout.sent().len().saturating_mul(blocks);
        for (server, answer) in answers
            .iter()
            .enumerate()
            .take(self.setting.asked_servers())
        {
            require!(
                answer.rows == layout.sent().len()
                    && answer.symbols.len() == expected
                    && answer
                        .symbols
                        .iter()
                        .all(|&symbol| symbol < field.modulus()),
                Exchange,
                "the answer of server {} does not match its query; it must have {expected} symbols below q",
                server + 1
            );
        }
        Ok(())
    }

    /// Spreads one block of an answer over a server's table, and restores the rows that were not sent.
    fn fill_rows(&self, answer: &[Symbol], rows: &mut [Symbol]) {
        let Setting { field, layout, .. } = self.setting;
        for (&row, &symbol) in layout.sent().iter().zip(answer) {
            rows[row as usize] = symbol;
        }
        if layout.restored().is_empty() || self.plan.restore_quickly(rows) {
            return;
        }
        for &row in layout.restored() {
            let recipe = self.plan.restoring(row as usize);
            rows[row as usize] = field.sum_products(
                recipe
                    .into_iter()
                    .map(|(weight, source)| (weight, rows[source])),
            );
        }
    }
}
