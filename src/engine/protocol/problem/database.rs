//! The K messages that every server holds.

use super::shape::check_messages;
use crate::engine::algebra::inner_product::{
    NARROW_MODULUS, Weighted, combine_narrow, combine_wide,
};
use crate::engine::algebra::{Field, Symbol};
use crate::engine::error::{Result, refuse, require};
use crate::engine::protocol::limits::MAX_DATABASE;
use crate::engine::protocol::random::{RandomStream, Seed, Stream};
use crate::engine::wording::{count, magnitude};
use rayon::prelude::*;

const PARALLEL_LENGTH: usize = 1 << 16;

/// K equally long messages. Past their end they read as zeros, which pads the last block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Database {
    field: Field,
    length: usize,
    storage: Storage,
}

/// The messages' symbols. Answering is bound by memory, so a small field gets 32-bit words.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Storage {
    Narrow(Vec<Vec<u32>>),
    Wide(Vec<Vec<u64>>),
}

pub fn check_size(messages: usize, length: usize) -> Result<()> {
    check_messages(messages)?;
    require!(
        length > 0,
        Data,
        "the messages are empty; give each at least one symbol"
    );
    require!(
        messages.saturating_mul(length) <= MAX_DATABASE,
        Data,
        "the database would have {} symbols (the limit is {}); use fewer or shorter messages",
        magnitude(messages as f64 * length as f64),
        count(MAX_DATABASE)
    );
    Ok(())
}

impl Database {
    /// A database of these messages, each a list of symbols below q.
    ///
    /// # Errors
    ///
    /// Fails unless there are 1 to 10,000 equally long, non-empty messages, with every symbol below
    /// q and at most 2^26 symbols in all.
    pub fn new(field: Field, messages: Vec<Vec<Symbol>>) -> Result<Self> {
        let length = messages.first().map_or(0, Vec::len);
        check_size(messages.len(), length)?;
        let is_unfit = |message: &Vec<Symbol>| {
            message.len() != length || message.iter().any(|&symbol| symbol >= field.modulus())
        };
        // Starting the threads would cost a small database more than it saves.
        let unfit = match length {
            ..PARALLEL_LENGTH => messages.iter().position(is_unfit),
            _ => messages.par_iter().position_first(is_unfit),
        };
        if let Some(index) = unfit {
            refuse!(
                Data,
                "message {} must be a list of {length} symbols below q = {}",
                index + 1,
                field.modulus()
            );
        }
        Ok(Self::store(field, length, messages.into_iter()))
    }

    /// Uniformly random messages of `length` symbols.
    ///
    /// # Errors
    ///
    /// Fails unless there are 1 to 10,000 non-empty messages, with at most 2^26 symbols in all.
    pub fn random(field: Field, messages: usize, length: usize, seed: Seed) -> Result<Self> {
        check_size(messages, length)?;
        let mut random = RandomStream::new(seed, Stream::Database);
        Ok(Self::store(
            field,
            length,
            (0..messages).map(|_| (0..length).map(|_| random.below(field.modulus())).collect()),
        ))
    }

    fn store(field: Field, length: usize, messages: impl Iterator<Item = Vec<Symbol>>) -> Self {
        let storage = match field.modulus() <= NARROW_MODULUS {
            true => Storage::Narrow(
                messages
                    .map(|message| message.iter().map(|&symbol| symbol as u32).collect())
                    .collect(),
            ),
            false => Storage::Wide(messages.collect()),
        };
        Self {
            field,
            length,
            storage,
        }
    }

    /// The field of the symbols.
    pub fn field(&self) -> Field {
        self.field
    }

    /// K, the number of messages.
    pub fn messages(&self) -> usize {
        match &self.storage {
            Storage::Narrow(messages) => messages.len(),
            Storage::Wide(messages) => messages.len(),
        }
    }

    /// The number of symbols in each message.
    pub fn length(&self) -> usize {
        self.length
    }

    /// One symbol, with both indices counted from 0. A position past the end reads as 0.
    ///
    /// # Panics
    ///
    /// Panics if `message` is K or more.
    #[inline]
    pub fn symbol(&self, message: usize, position: usize) -> Symbol {
        match &self.storage {
            Storage::Narrow(messages) => messages[message]
                .get(position)
                .map_or(0, |&symbol| symbol.into()),
            Storage::Wide(messages) => messages[message].get(position).copied().unwrap_or(0),
        }
    }

    /// A copy of one whole message.
    pub(crate) fn message(&self, message: usize) -> Vec<Symbol> {
        (0..self.length)
            .map(|position| self.symbol(message, position))
            .collect()
    }

    /// Fills `out` with every `step`th symbol of a message, from position `start` on.
    pub(crate) fn copy_spaced(
        &self,
        message: usize,
        start: usize,
        step: usize,
        out: &mut [Symbol],
    ) {
        fn copy<T: Copy + Into<Symbol>>(message: &[T], step: usize, out: &mut [Symbol]) {
            let (inside, padding) = out.split_at_mut(out.len().min(message.len().div_ceil(step)));
            let symbols = inside.iter_mut();
            match step {
                1 => symbols
                    .zip(message)
                    .for_each(|(symbol, &it)| *symbol = it.into()),
                _ => symbols
                    .zip(message.iter().step_by(step))
                    .for_each(|(symbol, &it)| *symbol = it.into()),
            }
            padding.fill(0);
        }
        let start = start.min(self.length);
        match &self.storage {
            Storage::Narrow(messages) => copy(&messages[message][start..], step, out),
            Storage::Wide(messages) => copy(&messages[message][start..], step, out),
        }
    }

    /// Fills `out` with `Σ coefficients[j]·X_j`, from position `start` on.
    pub(crate) fn combine(&self, coefficients: &[Symbol], start: usize, out: &mut [Symbol]) {
        fn weighted<'a, T>(
            coefficients: &[Symbol],
            messages: &'a [Vec<T>],
            start: usize,
        ) -> Vec<Weighted<'a, T>> {
            let pairs = coefficients
                .iter()
                .zip(messages)
                .filter(|(weight, _)| **weight != 0);
            pairs
                .map(|(&weight, message)| (weight, &message[start..]))
                .collect()
        }
        let start = start.min(self.length);
        let (inside, padding) = out.split_at_mut(out.len().min(self.length - start));
        padding.fill(0);
        match &self.storage {
            Storage::Narrow(messages) => {
                combine_narrow(self.field, &weighted(coefficients, messages, start), inside)
            }
            Storage::Wide(messages) => {
                combine_wide(self.field, &weighted(coefficients, messages, start), inside)
            }
        }
    }
}

/// What the messages are called: X1, X2… or a table's headers.
#[derive(Clone, Debug, Default)]
pub struct Names(pub Vec<String>);

impl Names {
    pub fn message(&self, index: usize) -> String {
        self.0
            .get(index)
            .cloned()
            .unwrap_or_else(|| format!("X{}", index + 1))
    }
}
