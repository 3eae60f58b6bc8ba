//! The decoder. It can reach the user's secrets and the answers, and never the database.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;

use super::repair::Agreement;
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::progress::{Counter, Progress};
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe};
use crate::engine::protocol::exchange::query::Answer;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::shape::Shape;

/// Values worked on at a time, so that one recipe serves many short blocks.
const BATCH: usize = 1 << 17;
/// Symbols of a long block that a thread assembles at a time.
const STRIP: usize = 1 << 14;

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
    pub fn value(&self, setting: &Setting, source: Operand) -> Symbol {
        self.0[Addresses::of(setting).locate(source)]
    }
}

/// Why a repair failed, when `answers` servers gave a well-formed answer.
pub fn no_agreement(shape: Shape, answers: usize) -> String {
    let (needed, servers) = (shape.quorum(), shape.servers());
    match answers < needed {
        true => {
            format!("only {answers} of the {servers} servers answered, and {needed} must agree")
        }
        false => {
            format!("the answers disagree, so at least one of the {answers} that came is wrong")
        }
    }
}

/// The layout of one block's values in a flat list: each server's rows, then the lanes.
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
            first_lane: rows * setting.decoded_servers(),
            block_length: setting.block_length,
        }
    }

    #[inline]
    fn locate(self, source: Operand) -> usize {
        match source {
            Operand::Row { server, row } => server * self.rows + row,
            Operand::Decoded { lane, index } => self.first_lane + lane * self.block_length + index,
        }
    }
}

impl Decoder<'_> {
    /// Decodes the L combinations from each server's answer, for messages of `length` symbols.
    /// A request that allows for silent or lying servers has their answers repaired first.
    ///
    /// # Errors
    ///
    /// Fails if `length` is 0, if there are not N answers, or if an answer does not fit its query
    /// and `length`. If U + B > 0, such an answer counts as silence, and N − U − B must agree.
    pub fn decode(&self, answers: &[Answer], length: usize) -> Result<Vec<Vec<Symbol>>> {
        let (repaired, _) = self.repair(answers, length)?;
        Ok(self
            .decode_watched(&repaired, length, &Progress::default())?
            .0)
    }

    /// The servers, counted from 0, whose answers the repair finds to be wrong. Only a request that
    /// allows for [lying](crate::Request::lying) servers can find any.
    ///
    /// # Errors
    ///
    /// Fails exactly when [`Self::decode`] does.
    pub fn lying_servers(&self, answers: &[Answer], length: usize) -> Result<Vec<usize>> {
        Ok(self.repair(answers, length)?.1)
    }

    /// Checks the answers and, with spare servers, repairs them. Also returns the lying servers.
    pub(crate) fn repair<'a>(
        &self,
        answers: &'a [Answer],
        length: usize,
    ) -> Result<(Vec<Cow<'a, Answer>>, Vec<usize>)> {
        let Setting { field, shape, .. } = self.setting;
        let blocks = length.div_ceil(self.setting.block_length);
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
        let expected = |server: usize| self.setting.rows_sent(server).saturating_mul(blocks);
        let fits = |(server, answer): (usize, &'a Answer)| {
            let is_sound = answer.rows == self.setting.rows_sent(server)
                && answer.symbols.len() == expected(server)
                && answer
                    .symbols
                    .iter()
                    .all(|&symbol| symbol < field.modulus());
            is_sound.then_some(answer)
        };
        let sound: Vec<Option<&Answer>> = answers
            .iter()
            .enumerate()
            .take(self.setting.asked_servers())
            .map(fits)
            .collect();
        if shape.tolerance().spare() > 0 {
            let agreement = Agreement::find(*field, *shape, &sound).ok_or_else(|| {
                let answers = sound.iter().flatten().count();
                let are_few = answers + shape.tolerance().silent < shape.servers();
                let kind = if are_few { "silent" } else { "lying" };
                let cause = no_agreement(*shape, answers);
                Subject::Exchange.error(format!("{cause}; allow for more {kind} servers"))
            })?;
            return Ok((agreement.repaired(answers), agreement.lying));
        }
        if let Some(server) = sound.iter().position(Option::is_none) {
            refuse!(
                Exchange,
                "the answer of server {} does not match its query; it must have {} symbols below q",
                server + 1,
                expected(server)
            );
        }
        Ok((answers.iter().map(Cow::Borrowed).collect(), Vec::new()))
    }

    /// Decodes answers from [`Self::repair`] into the result and the first block's trace.
    pub(crate) fn decode_watched(
        &self,
        answers: &[Cow<Answer>],
        length: usize,
        progress: &Progress,
    ) -> Result<(Vec<Vec<Symbol>>, Trace)> {
        let Setting {
            shape,
            block_length,
            lanes,
            ..
        } = *self.setting;
        let blocks = length.div_ceil(block_length);
        let width = Addresses::of(self.setting).first_lane + lanes * block_length;
        let batch = (BATCH / width).clamp(1, blocks);
        let mut result: Vec<Vec<Symbol>> = (0..shape.combinations())
            .map(|_| vec![0; blocks * block_length])
            .collect();
        // Each batch of blocks gets its part of every combination.
        let mut parts: Vec<Vec<&mut [Symbol]>> =
            (0..blocks.div_ceil(batch)).map(|_| Vec::new()).collect();
        for combination in &mut result {
            for (parts, part) in parts
                .iter_mut()
                .zip(combination.chunks_mut(batch * block_length))
            {
                parts.push(part);
            }
        }
        let counter = progress.counter("Decoding", blocks * lanes * block_length);
        let decode = |values: &mut Matrix, (number, parts): (usize, Vec<&mut [Symbol]>)| {
            let first = number * batch;
            self.recover(answers, first..blocks.min(first + batch), values, &counter)?;
            self.assemble(values, parts);
            Ok((first == 0).then(|| Trace(values[0].to_vec())))
        };
        let traces = parts
            .into_par_iter()
            .enumerate()
            .map_init(|| Matrix::zero(batch, width), decode);
        let traces: Vec<Option<Trace>> = traces.collect::<Result<_>>()?;
        result
            .iter_mut()
            .for_each(|combination| combination.truncate(length));
        Ok((
            result,
            traces.into_iter().flatten().next().unwrap_or_default(),
        ))
    }

    /// Fills a row of `values` for each block: every server's rows, then the decoded symbols.
    fn recover(
        &self,
        answers: &[Cow<Answer>],
        blocks: Range<usize>,
        values: &mut Matrix,
        counter: &Counter,
    ) -> Result<()> {
        let addresses = Addresses::of(self.setting);
        self.spread(answers, blocks.clone(), values, addresses);
        let (symbols, mut recipe) = (values.width() - addresses.first_lane, Recipe::new());
        for place in 0..symbols {
            if place.is_multiple_of(1024) {
                counter.add(blocks.len() * 1024.min(symbols - place))?;
            }
            let (lane, index) = self.decoded_at(place);
            let address = addresses.locate(Operand::Decoded { lane, index });
            recipe.clear();
            self.plan.decoding(lane, index, &mut recipe);
            for block in 0..blocks.len() {
                values[block][address] = self.evaluate(&recipe, addresses, &values[block]);
            }
        }
        Ok(())
    }

    /// Fills in every server's rows for each block.
    fn spread(
        &self,
        answers: &[Cow<Answer>],
        blocks: Range<usize>,
        values: &mut Matrix,
        addresses: Addresses,
    ) {
        let Addresses {
            rows, first_lane, ..
        } = addresses;
        let layout = &self.setting.layout;
        // Many short blocks with nothing to restore are copied a row at a time.
        if blocks.len() > rows && layout.restored().is_empty() {
            for (first, answer) in (0..first_lane).step_by(rows).zip(answers) {
                for (place, &row) in layout.sent().iter().enumerate().take(answer.rows) {
                    let symbols = answer.symbols[blocks.start * answer.rows + place..].iter();
                    for (block, &symbol) in (0..blocks.len()).zip(symbols.step_by(answer.rows)) {
                        values[block][first + row as usize] = symbol;
                    }
                }
            }
            return;
        }
        for (place, block) in blocks.enumerate() {
            let tables = &mut values[place][..first_lane];
            let fill = |(rows, answer): (&mut [Symbol], &Cow<Answer>)| {
                self.fill_rows(answer.block(block), rows)
            };
            match rows {
                ..STRIP => tables.chunks_mut(rows).zip(answers).for_each(fill),
                _ => tables.par_chunks_mut(rows).zip(answers).for_each(fill),
            }
        }
    }

    /// Fills each combination's part of the result from the values of its blocks.
    fn assemble(&self, values: &Matrix, parts: Vec<&mut [Symbol]>) {
        let (addresses, block_length) = (Addresses::of(self.setting), self.setting.block_length);
        for (combination, part) in parts.into_iter().enumerate() {
            // `out` starts at position `first` of the first block.
            let fill = |first: usize, out: &mut [Symbol]| {
                let mut recipe = Recipe::new();
                for offset in 0..out.len().min(block_length) {
                    recipe.clear();
                    self.plan
                        .assembling(combination, first + offset, &mut recipe);
                    for (block, symbol) in
                        out[offset..].iter_mut().step_by(block_length).enumerate()
                    {
                        *symbol = self.evaluate(&recipe, addresses, &values[block]);
                    }
                }
            };
            if values.height() > 1 {
                fill(0, part);
            } else {
                let strips = part.par_chunks_mut(STRIP).enumerate();
                strips.for_each(|(strip, out)| fill(strip * STRIP, out));
            }
        }
    }

    #[inline]
    fn evaluate(&self, recipe: &Recipe, addresses: Addresses, values: &[Symbol]) -> Symbol {
        let term =
            |&(weight, source): &(Symbol, Operand)| (weight, values[addresses.locate(source)]);
        match recipe[..] {
            [(1, source)] => values[addresses.locate(source)],
            _ => self.setting.field.sum_products(recipe.iter().map(term)),
        }
    }

    /// The lane and index of the symbol at `place`, from 0, in the order of decoding.
    pub(crate) fn decoded_at(&self, place: usize) -> (usize, usize) {
        match self.plan.decoding_order() {
            Some(order) => (order[place].0 as usize, order[place].1 as usize),
            None => (
                place / self.setting.block_length,
                place % self.setting.block_length,
            ),
        }
    }

    /// Spreads one block of an answer over a server's table, and restores the unsent rows.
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
