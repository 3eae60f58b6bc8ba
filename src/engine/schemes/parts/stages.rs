//! The Sun–Jafar stages (the paper's Step 4), which several schemes share.
//!
//! A round's stages are dealt out, each server's first and then each server's second, and cut into
//! groups of T. In the next round a server has a stage for each group that it is not in: that
//! stage's *parents*. At T = 1 a group is one stage, and round k has (N−1)^(k−1) at each server.
//! A stage has a slot for each subset of k − 1 functions, and a row for each k-subset A:
//!
//! row(A) = Σ_{f∈A} sgn(f, A) · function_f(slot(A∖f))
//!
//! With spare servers, N here counts only the others, and `spares` has another rule for the covers.

use std::sync::Arc;

use crate::engine::algebra::subsets::{Subset, SubsetIndex};
use crate::engine::protocol::contract::size::rough_power;
use crate::engine::protocol::exchange::layout::{Layout, Term};
use crate::engine::protocol::problem::shape::Shape;

/// One stage of one server. `size` is its round k, the number of functions in each of its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    pub server: usize,
    pub size: usize,
    pub number: usize,
}

impl Stage {
    /// The stage at `place` in the order in which round `size` is dealt to the servers.
    #[inline]
    fn dealt(servers: usize, size: usize, place: usize) -> Self {
        Self {
            server: place % servers,
            size,
            number: place / servers,
        }
    }
}

/// Where a row lies in a server's table. `copy` is ℓ, if the stages serve several combinations.
#[derive(Clone, Copy, Debug)]
pub struct RowPlace {
    pub stage: Stage,
    pub copy: usize,
    pub functions: Subset,
}

#[derive(Clone, Copy, Debug)]
struct Round {
    stages: usize,
    first_row: usize,
    first_slot: usize,
}

/// Where each stage's rows and slots lie. Every server's table is laid out alike.
#[derive(Debug)]
pub struct Stages {
    /// The number of servers that are not spare. Only they have fresh slots of their own.
    pub servers: usize,
    pub has_spares: bool,
    /// T: the number of colluding servers, and so of stages in a group.
    pub colluders: usize,
    /// g = gcd(N, T). Every group starts at a server whose number, from 0, is a multiple of g.
    stride: usize,
    /// For servers 0, g, 2g and so on, the first group that starts there.
    first_groups: Vec<usize>,
    pub functions: usize,
    pub copies: usize,
    pub subset_index: SubsetIndex,
    rounds: Vec<Round>,
    /// The number of slots at each server.
    pub slots: usize,
}

/// How many rows and slots one copy has at one server. Floats, to size tables that are never built.
pub fn rows_and_slots(shape: Shape, functions: f64) -> (f64, f64) {
    let (inside, all) = shape.without_spares().ratio();
    if all == 1 {
        return (functions, 1.0);
    }
    let whole = rough_power(all, functions);
    let less = |part: usize| {
        if whole.is_finite() {
            whole - rough_power(part, functions)
        } else {
            whole
        }
    };
    (
        less(inside) / (all - inside) as f64,
        less(all - inside) / inside as f64,
    )
}

impl Stages {
    /// Lays out `copies` copies of the stages on `functions` functions. Needs T < N, unless N is 1.
    pub fn new(shape: Shape, functions: usize, copies: usize) -> Arc<Self> {
        let has_spares = shape.tolerance().spare() > 0;
        let shape = shape.without_spares();
        let (servers, colluders, (inside, all)) =
            (shape.servers(), shape.colluders(), shape.ratio());
        let mut first_groups = vec![0; all];
        (0..all).for_each(|group| first_groups[group * inside % all] = group);
        let subset_index = SubsetIndex::new(functions, servers == 1);
        let (mut rounds, mut rows, mut slots) = (Vec::new(), 0, 0);
        for size in 1..=if servers == 1 { 1 } else { functions } {
            let stages =
                inside.pow((functions - size) as u32) * (all - inside).pow(size as u32 - 1);
            rounds.push(Round {
                stages,
                first_row: rows,
                first_slot: slots,
            });
            rows += stages * copies * subset_index.of_size(size).len();
            slots += stages * subset_index.of_size(size - 1).len();
        }
        Arc::new(Self {
            servers,
            has_spares,
            colluders,
            stride: servers / all,
            first_groups,
            functions,
            copies,
            subset_index,
            rounds,
            slots,
        })
    }

    pub fn is_spare(&self, server: usize) -> bool {
        server >= self.servers
    }

    /// One server's stages, by round.
    pub fn at(&self, server: usize) -> impl Iterator<Item = Stage> + '_ {
        (1..).zip(&self.rounds).flat_map(move |(size, round)| {
            (0..round.stages).map(move |number| Stage {
                server,
                size,
                number,
            })
        })
    }

    /// The place of a stage's first parent in the order of dealing, for a stage past round 1. A
    /// server's stages are ordered by their first parents, listed server by server.
    #[inline]
    fn parents_start(&self, stage: Stage) -> usize {
        let (all, inside) = (self.first_groups.len(), self.colluders / self.stride);
        let per_start = self.rounds[stage.size - 2].stages / inside;
        let (rank, past_own) = (stage.number / per_start, stage.server / self.stride + 1);
        // The server is in the groups that start at the `inside` places before `past_own`,
        // counting cyclically.
        let start = match past_own.checked_sub(inside) {
            Some(earlier) if rank < earlier => rank,
            Some(_) => rank + inside,
            None => rank + past_own,
        };
        (self.first_groups[start] + stage.number % per_start * all) * self.colluders
    }

    /// The T parents of a stage, which must be past round 1.
    pub fn parents(&self, stage: Stage) -> impl Iterator<Item = Stage> + Clone + use<> {
        let (servers, first) = (self.servers, self.parents_start(stage));
        (first..first + self.colluders)
            .map(move |place| Stage::dealt(servers, stage.size - 1, place))
    }

    /// The stage that names the difference at `place` in round `size`'s list of differences. That
    /// list goes by stage, and then by server, from the one after the first T.
    fn difference(&self, size: usize, place: usize) -> Stage {
        let per_stage = self.servers - self.colluders;
        Stage {
            server: self.colluders + place % per_stage,
            size,
            number: place / per_stage,
        }
    }

    /// The T differences that cover a stage past round 1, in a run with spare servers.
    pub fn differences(&self, stage: Stage) -> impl Iterator<Item = Stage> {
        let first = stage.number * self.colluders;
        (first..first + self.colluders).map(move |place| self.difference(stage.size - 1, place))
    }

    /// The first parent of a stage past round 1, or with spare servers its first difference. At
    /// T = 1 it is the only one.
    #[inline]
    pub fn parent(&self, stage: Stage) -> Stage {
        match self.has_spares {
            true => self.difference(stage.size - 1, stage.number * self.colluders),
            false => Stage::dealt(self.servers, stage.size - 1, self.parents_start(stage)),
        }
    }

    /// The group that a stage is in. In the last round each stage is a group by itself.
    pub fn group(&self, stage: Stage) -> impl Iterator<Item = Stage> + Clone + use<> {
        let count = if stage.size == self.rounds.len() {
            1
        } else {
            self.colluders
        };
        let place = stage.number * self.servers + stage.server;
        let (servers, first) = (self.servers, place - place % count);
        (first..first + count).map(move |place| Stage::dealt(servers, stage.size, place))
    }

    #[inline]
    fn first_slot(&self, stage: Stage) -> usize {
        let per_stage = self.subset_index.of_size(stage.size - 1).len();
        self.rounds[stage.size - 1].first_slot + stage.number * per_stage
    }

    #[inline]
    pub fn slot(&self, stage: Stage, subset: Subset) -> usize {
        self.first_slot(stage) + self.subset_index.rank(subset)
    }

    #[inline]
    pub fn row(&self, stage: Stage, copy: usize, functions: Subset) -> usize {
        let per_copy = self.subset_index.of_size(stage.size).len();
        self.rounds[stage.size - 1].first_row
            + (stage.number * self.copies + copy) * per_copy
            + self.subset_index.rank(functions)
    }

    /// The stage, copy and functions of a row: the inverse of [`Self::row`].
    pub fn place(&self, server: usize, row: usize) -> RowPlace {
        let size = self.rounds.partition_point(|round| round.first_row <= row);
        let subsets = self.subset_index.of_size(size);
        let offset = row - self.rounds[size - 1].first_row;
        let table = offset / subsets.len();
        let stage = Stage {
            server,
            size,
            number: table / self.copies,
        };
        RowPlace {
            stage,
            copy: table % self.copies,
            functions: subsets[offset % subsets.len()],
        }
    }

    /// The layout of a server's table. `is_sent` picks the rows to send, and must not depend on a
    /// secret. `adapt` turns a term of copy 0 into one of another copy.
    pub fn layout(
        self: Arc<Self>,
        is_sent: impl Fn(RowPlace) -> bool,
        adapt: impl Fn(Term, usize) -> Term + Send + Sync + 'static,
    ) -> Layout {
        let mut restored = Vec::new();
        for stage in self.at(0) {
            // Later copies come first, since a row may be restored from them.
            for (copy, &functions) in itertools::iproduct!(
                (0..self.copies).rev(),
                self.subset_index.of_size(stage.size)
            ) {
                if !is_sent(RowPlace {
                    stage,
                    copy,
                    functions,
                }) {
                    restored.push(self.row(stage, copy, functions) as u32);
                }
            }
        }
        let sizes = (1..).zip(&self.rounds).map(|(size, round)| {
            round.stages * self.copies * self.subset_index.of_size(size).len()
        });
        Layout::new(
            sizes.collect::<Vec<usize>>(),
            restored,
            move |row, terms| {
                let RowPlace {
                    stage,
                    copy,
                    functions,
                } = self.place(0, row);
                let (first_slot, mut coefficient) = (self.first_slot(stage), -1);
                for function in functions.members() {
                    // sgn(f, A) alternates along the members.
                    coefficient = -coefficient;
                    let term = Term {
                        function,
                        slot: first_slot + self.subset_index.rank(functions.without(function)),
                        coefficient,
                    };
                    terms.push(adapt(term, copy));
                }
            },
        )
    }
}

/// The secret assignment of the block's indices to slots. The slots without the wanted function θ
/// are *fresh*: they take the indices in turn, by round, server, stage and subset.
#[derive(Debug)]
pub struct SlotAssignment {
    pub stages: Arc<Stages>,
    /// θ: the wanted function.
    pub wanted: usize,
    /// For each round: its first index, and the subsets of its fresh slots.
    rounds: Vec<(usize, Vec<Subset>)>,
    /// For each round, by a subset's rank: its place among the fresh ones.
    places: Vec<Vec<u32>>,
}

impl SlotAssignment {
    pub fn new(stages: Arc<Stages>, wanted: usize) -> Self {
        let (mut rounds, mut places, mut first) = (Vec::new(), Vec::new(), 0);
        for (size, round) in stages.rounds.iter().enumerate() {
            let mut fresh = Vec::new();
            let place_of = stages.subset_index.of_size(size).iter().map(|&subset| {
                let place = fresh.len() as u32;
                fresh.extend((!subset.contains(wanted)).then_some(subset));
                place
            });
            places.push(place_of.collect());
            let count = stages.servers * round.stages * fresh.len();
            rounds.push((first, fresh));
            first += count;
        }
        Self {
            stages,
            wanted,
            rounds,
            places,
        }
    }

    /// The index of a fresh slot.
    #[inline]
    pub fn index(&self, stage: Stage, subset: Subset) -> usize {
        let (first, fresh) = &self.rounds[stage.size - 1];
        let table = stage.server * self.stages.rounds[stage.size - 1].stages + stage.number;
        first
            + table * fresh.len()
            + self.places[stage.size - 1][self.stages.subset_index.rank(subset)] as usize
    }

    /// The fresh slot that has this index: the inverse of [`Self::index`].
    pub fn slot_of(&self, index: usize) -> (Stage, Subset) {
        let size = self.rounds.partition_point(|(first, _)| *first <= index);
        let (first, fresh) = &self.rounds[size - 1];
        let table = (index - first) / fresh.len();
        let stages = self.stages.rounds[size - 1].stages;
        (
            Stage {
                server: table / stages,
                size,
                number: table % stages,
            },
            fresh[(index - first) % fresh.len()],
        )
    }

    /// The index and sign of any slot. A fresh slot has its own index. Any other has that of the
    /// parent's slot(`subset`∖θ), with the sign sgn(θ, `subset`).
    #[inline]
    pub fn signed_index(&self, stage: Stage, subset: Subset) -> (usize, i64) {
        match subset.contains(self.wanted) {
            false => (self.index(stage, subset), 1),
            true => (
                self.index(self.stages.parent(stage), subset.without(self.wanted)),
                subset.sign(self.wanted),
            ),
        }
    }

    /// One server's slots, in the order of its query.
    pub fn slots(&self, server: usize) -> impl Iterator<Item = (Stage, Subset)> + '_ {
        self.stages.at(server).flat_map(|stage| {
            self.stages
                .subset_index
                .of_size(stage.size - 1)
                .iter()
                .map(move |&subset| (stage, subset))
        })
    }
}
