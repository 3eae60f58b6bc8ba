//! The body of a packed query: Q, β and the slots. Their sizes follow from the setting, so a sender
//! has no length or index to lie about.

use std::sync::Arc;

use crate::engine::algebra::Matrix;
use crate::engine::protocol::contract::choices::Needs;
use crate::engine::protocol::exchange::digits::Radix;
use crate::engine::protocol::exchange::layout::{Layout, Term};
use crate::engine::protocol::exchange::query::{Functions, Query, SignedPosition, Slots};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::schemes::scheme::Scheme;

/// Writes and reads the body of a packed query, for one scheme and setting.
pub struct BodyCodec<'a> {
    setting: &'a Setting,
    symbols: Radix,
    needs: Needs,
    /// The number of signs that a position can have: 1 or 2.
    signs: u64,
}

fn slot_count(layout: &Layout) -> usize {
    let mut terms: Vec<Term> = Vec::new();
    let in_row = |row: usize| {
        layout.fill_terms(row, &mut terms);
        terms.iter().map(|term| term.slot + 1).max()
    };
    (0..layout.rows()).filter_map(in_row).max().unwrap_or(0)
}

impl<'a> BodyCodec<'a> {
    pub fn new(scheme: &dyn Scheme, setting: &'a Setting) -> Self {
        Self {
            setting,
            symbols: Radix::new(setting.field.modulus()),
            needs: scheme.needs(setting),
            signs: 1 + u64::from(setting.sends_signs()),
        }
    }

    fn positions(&self) -> Radix {
        Radix::new(self.setting.block_length as u64 * self.signs)
    }

    pub fn write(&self, query: &Query, out: &mut Vec<u8>) {
        let functions = &query.functions;
        for table in functions.vectors().into_iter().chain(functions.beta()) {
            self.symbols.write(table.entries(), out);
        }
        match &query.slots {
            Slots::Vectors(vectors) => self.symbols.write(vectors.entries(), out),
            Slots::Positions(slots) => {
                let digit = |slot: &SignedPosition| {
                    u64::from(slot.position) * self.signs + u64::from(slot.negative)
                };
                let digits: Vec<u64> = slots.iter().map(digit).collect();
                self.positions().write(&digits, out);
            }
        }
    }

    /// Reads a query's body, or returns `None` unless `bytes` are exactly one body.
    pub fn read(&self, mut bytes: &[u8]) -> Option<Query> {
        let functions = self.read_functions(&mut bytes)?;
        let slots = self.read_slots(&mut bytes)?;
        bytes
            .is_empty()
            .then(|| Query::new(self.setting, Arc::new(functions), slots))
    }

    fn read_table(&self, bytes: &mut &[u8], height: usize, width: usize) -> Option<Matrix> {
        let entries = self.symbols.read(bytes, height.checked_mul(width)?)?;
        Some(Matrix::from_rows(entries.chunks(width)))
    }

    fn read_functions(&self, bytes: &mut &[u8]) -> Option<Functions> {
        let shape = self.setting.shape;
        let Some(super_messages) = self.setting.super_messages() else {
            return Some(Functions::Messages(shape.messages()));
        };
        let vectors = self.read_table(bytes, super_messages, shape.messages())?;
        Some(match self.needs.scales {
            0 => Functions::SuperMessages(vectors),
            functions => Functions::Combined {
                vectors,
                beta: self.read_table(bytes, functions, super_messages)?,
            },
        })
    }

    fn read_slots(&self, bytes: &mut &[u8]) -> Option<Slots> {
        let count = slot_count(&self.setting.layout);
        if self.needs.invertible_matrices + self.needs.uniform_matrices > 0 {
            let vectors = self.read_table(bytes, count, self.setting.block_length)?;
            return Some(Slots::Vectors(vectors));
        }
        let slot = |digit: u64| SignedPosition {
            position: (digit / self.signs) as u32,
            negative: digit % self.signs == 1,
        };
        let digits = self.positions().read(bytes, count)?;
        Some(Slots::Positions(digits.into_iter().map(slot).collect()))
    }
}
