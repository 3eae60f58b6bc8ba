//! The regime 2D < K: round k has plain sums of k messages.
//!
//! One pass yields unequal amounts of the wanted messages, so the same pass runs D times with the
//! wanted messages rotating through its roles. A server's rows are sorted by round and subset,
//! which hides the passes.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::counting;
use super::retrieval::{Pick, Picks};
use crate::engine::algebra::Field;
use crate::engine::algebra::subsets::{Subset, SubsetIndex, complement};
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe};
use crate::engine::protocol::exchange::layout::{Layout, Term};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::shape::Shape;

/// Where each sum lies in a server's table. Its lists are indexed by round, from 1.
struct RowIndex {
    subset_index: SubsetIndex,
    passes: usize,
    stages: Vec<usize>,
    /// The first row of each round, then the end of the table. `first_slots` is the same for slots.
    first_rows: Vec<usize>,
    first_slots: Vec<usize>,
}

impl RowIndex {
    fn new(shape: Shape) -> Self {
        let subset_index = SubsetIndex::new(shape.messages(), false);
        let stages: Vec<usize> = counting::stage_counts(shape)
            .iter()
            .filter_map(ToPrimitive::to_usize)
            .collect();
        let (mut first_rows, mut first_slots) = (vec![0], vec![0]);
        for (round, stages) in stages.iter().enumerate() {
            let rows = shape.support() * stages * subset_index.of_size(round).len();
            first_rows.push(first_rows[round] + rows);
            first_slots.push(first_slots[round] + rows * round);
        }
        Self {
            subset_index,
            passes: shape.support(),
            stages,
            first_rows,
            first_slots,
        }
    }

    fn row(&self, messages: Subset, pass: usize, stage: usize) -> usize {
        let round = messages.size();
        self.first_rows[round]
            + (self.subset_index.rank(messages) * self.passes + pass) * self.stages[round]
            + stage
    }

    fn slot(&self, row: usize, messages: Subset, message: usize) -> usize {
        let round = messages.size();
        self.first_slots[round]
            + (row - self.first_rows[round]) * round
            + messages.count_below(message)
    }

    fn messages(&self, row: usize) -> Subset {
        let round = self.first_rows.partition_point(|&first| first <= row) - 1;
        self.subset_index.of_size(round)
            [(row - self.first_rows[round]) / (self.passes * self.stages[round])]
    }
}

pub fn layout(shape: Shape) -> Layout {
    let table = RowIndex::new(shape);
    let sizes: Vec<usize> = table
        .first_rows
        .windows(2)
        .map(|ends| ends[1] - ends[0])
        .collect();
    Layout::new(sizes, Vec::new(), move |row, terms| {
        let messages = table.messages(row);
        terms.extend(messages.members().map(|function| Term {
            function,
            slot: table.slot(row, messages, function),
            coefficient: 1,
        }));
    })
}

/// A server and one of its rows.
type RowAt = (u32, u32);

/// The row in which a wanted symbol is new, and the sum that cancels that row's unwanted part.
#[derive(Clone, Copy)]
struct Origin {
    row: RowAt,
    side: Option<RowAt>,
}

/// What fills each slot, and how the wanted messages are then decoded.
pub struct Schedule {
    field: Field,
    layout: Arc<Layout>,
    support: Vec<usize>,
    pub picks: Arc<Picks>,
    /// Where each wanted symbol is decoded from, by lane and index.
    origins: Vec<Vec<Origin>>,
    order: Vec<(u32, u32)>,
}

pub fn schedule(setting: &Setting, support: &[usize]) -> Schedule {
    let Setting { field, shape, .. } = *setting;
    let table = RowIndex::new(shape);
    let mut picks =
        vec![vec![Pick::default(); table.first_slots[shape.messages() + 1]]; shape.servers()];
    let (mut origins, mut order) = (vec![Vec::new(); support.len()], Vec::new());
    let mut next_index = vec![0; shape.messages()];
    for number in 0..support.len() {
        let mut cast = support.to_vec();
        cast.rotate_left(number);
        cast.extend(complement(support, shape.messages()));
        let mut pass = Pass {
            table: &table,
            picks: &mut picks,
            origins: &mut origins,
            order: &mut order,
            next_index: &mut next_index,
            number,
            cast,
            known: vec![vec![Known::default(); support.len()]; shape.servers()],
            decoded: vec![Vec::new(); support.len()],
            sums_used: vec![vec![0; 1 << shape.unwanted()]; shape.servers()],
        };
        pass.run();
    }
    Schedule {
        field,
        layout: setting.layout.clone(),
        support: support.to_vec(),
        picks: Arc::new(picks),
        origins,
        order,
    }
}

/// One server's progress through the symbols of one role that were decoded through other servers.
#[derive(Clone, Copy, Default)]
struct Known {
    cursor: usize,
    left: usize,
}

struct Pass<'a> {
    table: &'a RowIndex,
    picks: &'a mut Picks,
    origins: &'a mut [Vec<Origin>],
    order: &'a mut Vec<(u32, u32)>,
    next_index: &'a mut [u32],
    number: usize,
    /// The message in each role. The first D roles are the wanted ones.
    cast: Vec<usize>,
    /// The progress through the known symbols, by server and role.
    known: Vec<Vec<Known>>,
    /// By role: each symbol decoded so far, with the server that gave it.
    decoded: Vec<Vec<(usize, u32)>>,
    /// By server and set of unwanted roles: how many of the other servers' sums have been repeated.
    sums_used: Vec<Vec<usize>>,
}

impl Pass<'_> {
    fn run(&mut self) {
        let table = self.table;
        for round in 1..table.stages.len() {
            let before: Vec<usize> = self.decoded.iter().map(Vec::len).collect();
            for (server, stage) in itertools::iproduct!(0..self.picks.len(), 0..table.stages[round])
            {
                for &roles in table.subset_index.of_size(round) {
                    self.fill_row(server, stage, roles);
                }
            }
            // Each server yields equally many symbols of a role, and may now use the others' too.
            let servers = self.picks.len();
            for (role, decoded) in self.decoded.iter().enumerate() {
                let gained = (decoded.len() - before[role]) / servers * (servers - 1);
                self.known
                    .iter_mut()
                    .for_each(|known| known[role].left += gained);
            }
        }
    }

    fn cast(&self, roles: impl Iterator<Item = usize>) -> Subset {
        Subset::of(roles.map(|role| self.cast[role]))
    }

    fn fresh(&mut self, message: usize) -> u32 {
        self.next_index[message] += 1;
        self.next_index[message] - 1
    }

    fn fill_row(&mut self, server: usize, stage: usize, roles: Subset) {
        let (table, wanted_roles) = (self.table, self.decoded.len());
        let messages = self.cast(roles.members());
        let row = table.row(messages, self.number, stage);
        let wanted = roles.members().take_while(|&role| role < wanted_roles);
        // The role with the fewest known symbols left to use gets the new one.
        let renewed = wanted.min_by_key(|&role| self.known[server][role].left);
        let unwanted = roles.members().skip_while(|&role| role < wanted_roles);
        let side_messages = self.cast(unwanted.clone());
        let side = (renewed.is_some() && side_messages != Subset::EMPTY).then(|| {
            let used = &mut self.sums_used[server][unwanted
                .map(|role| 1 << (role - wanted_roles))
                .sum::<usize>()];
            let place = *used / table.stages[side_messages.size()];
            let stage = *used % table.stages[side_messages.size()];
            *used += 1;
            (
                place + usize::from(place >= server),
                table.row(side_messages, self.number, stage),
            )
        });
        for role in roles.members() {
            let message = self.cast[role];
            let index = match side {
                _ if renewed == Some(role) => self.renew(role, (server, row), side),
                _ if role < wanted_roles => self.reuse(role, server),
                Some((other, side_row)) => {
                    self.picks[other][table.slot(side_row, side_messages, message)].index
                }
                None => self.fresh(message),
            };
            self.picks[server][table.slot(row, messages, message)] = Pick {
                message: message as u32,
                index,
            };
        }
    }

    fn renew(&mut self, role: usize, row: (usize, usize), side: Option<(usize, usize)>) -> u32 {
        let index = self.fresh(self.cast[role]);
        let lane = (role + self.number) % self.decoded.len();
        let narrow = |(server, row): (usize, usize)| (server as u32, row as u32);
        self.origins[lane].push(Origin {
            row: narrow(row),
            side: side.map(narrow),
        });
        self.order.push((lane as u32, index));
        self.decoded[role].push((row.0, index));
        index
    }

    /// Takes the index of a symbol decoded through another server in an earlier round, and not yet
    /// used at `server`.
    fn reuse(&mut self, role: usize, server: usize) -> u32 {
        let Known { cursor, left } = &mut self.known[server][role];
        *left = left
            .checked_sub(1)
            .expect("the stage counts leave a known symbol for every row");
        while self.decoded[role][*cursor].0 == server {
            *cursor += 1;
        }
        *cursor += 1;
        self.decoded[role][*cursor - 1].1
    }
}

impl Plan for Schedule {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        let Origin { row, side } = self.origins[lane][index];
        let source = |(server, row): RowAt| Operand::Row {
            server: server as usize,
            row: row as usize,
        };
        let minus_one = self.field.neg(1);
        recipe.push((1, source(row)));
        recipe.extend(side.map(|side| (minus_one, source(side))));
        for term in self.layout.terms(row.1 as usize) {
            let index = self.picks[row.0 as usize][term.slot].index as usize;
            let other_lane = self
                .support
                .binary_search(&term.function)
                .ok()
                .filter(|&other| other != lane);
            recipe.extend(other_lane.map(|lane| (minus_one, Operand::Decoded { lane, index })));
        }
    }

    fn decoding_order(&self) -> Option<&[(u32, u32)]> {
        Some(&self.order)
    }
}
