//! Does some disguise turn one list of rows into another?
//!
//! A list is a graph that joins each row to the entries that it reads. With signs, an entry is a
//! pair of nodes, + and −, so that flipping it is one more way to match nodes. The graph falls into
//! connected parts, which are matched one by one: colour the nodes by their surroundings, single
//! out a node where colours tie, and backtrack. Colours are hashes, but they only prune: a match
//! counts once its disguise has been applied and the rows compared.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::disguise::{Relabelling, ShuffleEntry, sent_rows};
use super::row::RowSum;
use super::setup::{Setup, Shuffling};

/// How many more nodes and edges a search may visit.
pub struct Budget(pub usize);

impl Default for Budget {
    fn default() -> Self {
        Self(40_000_000)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OverBudget;

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), OverBudget> {
        self.0 = self.0.checked_sub(steps).ok_or(OverBudget)?;
        Ok(())
    }
}

pub enum Likeness {
    Alike(Relabelling),
    /// No disguise matches the lists. These rows of each are in a connected part with no match.
    Unlike([Vec<usize>; 2]),
}

/// Hashes two words into one, with SplitMix64's finaliser.
fn mix(first: u64, second: u64) -> u64 {
    let mut word = (first ^ 0x9e37_79b9_7f4a_7c15).wrapping_mul(0xd6e8_feb8_6659_fd93);
    word = word.rotate_left(29).wrapping_add(second);
    word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// A hash of the colours that does not depend on their order.
fn digest(colours: impl IntoIterator<Item = u64>) -> u64 {
    let mixed = colours.into_iter().map(|colour| mix(colour, 0));
    mixed.fold(0, u64::wrapping_add)
}

/// A list of rows as a graph, ready to be compared with another.
pub struct RowGraph<'a> {
    parts: Vec<Component<'a>>,
    /// A hash of the graph, which is equal for lists that are alike.
    digest: u64,
}

impl<'a> RowGraph<'a> {
    pub fn new(
        setup: &'a Setup,
        rows: &'a [RowSum],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let parts: Vec<Component> = connected(setup, rows)
            .into_iter()
            .map(|members| Component::new(setup, rows, members, budget))
            .try_collect()?;
        let digest = digest(parts.iter().map(|part| part.digest));
        Ok(Self { parts, digest })
    }

    pub fn is_like(&self, other: &Self, budget: &mut Budget) -> Result<bool, OverBudget> {
        Ok(self.digest == other.digest
            && matches!(self.compare(other, budget)?, Likeness::Alike(_)))
    }

    /// Looks for a disguise that turns this list into `other`. Being alike is an equivalence, so
    /// each connected part may take the first match that it finds.
    pub fn compare(&self, other: &Self, budget: &mut Budget) -> Result<Likeness, OverBudget> {
        let mut free: Vec<&Component> = other.parts.iter().collect();
        let (mut whole, mut unmatched) = (Relabelling::default(), Vec::new());
        // Parts that are the same already stay put, which keeps the disguise short to read.
        let mut moving = Vec::new();
        for part in &self.parts {
            let stay = Relabelling::default();
            let is_same =
                |twin: &&Component| part.entries == twin.entries && part.becomes(twin, &stay);
            match free.iter().position(is_same) {
                Some(place) => drop(free.remove(place)),
                None => moving.push(part),
            }
        }
        'parts: for part in moving {
            for (place, &candidate) in free.iter().enumerate() {
                if part.digest == candidate.digest
                    && let Some(found) =
                        part.search(&part.colours, candidate, &candidate.colours, budget)?
                {
                    whole.0.extend(found.0);
                    free.remove(place);
                    continue 'parts;
                }
            }
            unmatched.push(part);
        }
        if unmatched.is_empty() && free.is_empty() {
            return Ok(Likeness::Alike(whole));
        }
        Ok(Likeness::Unlike([unmatched, free].map(|parts| {
            let rows = parts.iter().flat_map(|part| part.members.iter().copied());
            rows.sorted().collect()
        })))
    }
}

/// The indices of the rows, in connected groups: no two groups read the same entry.
fn connected(setup: &Setup, rows: &[RowSum]) -> Vec<Vec<usize>> {
    let entries = |row: usize| {
        rows[row]
            .symbols()
            .map(|symbol| ShuffleEntry::of(setup, symbol))
    };
    let mut readers: BTreeMap<ShuffleEntry, Vec<usize>> = BTreeMap::new();
    for row in 0..rows.len() {
        entries(row).for_each(|entry| readers.entry(entry).or_default().push(row));
    }
    let (mut seen, mut groups) = (vec![false; rows.len()], Vec::new());
    for first in 0..rows.len() {
        let (mut group, mut waiting) = (Vec::new(), vec![first]);
        while let Some(row) = waiting.pop() {
            if !std::mem::replace(&mut seen[row], true) {
                group.push(row);
                waiting.extend(
                    entries(row)
                        .flat_map(|entry| readers.remove(&entry))
                        .flatten(),
                );
            }
        }
        groups.extend((!group.is_empty()).then_some(group));
    }
    groups
}

/// A connected part of a `RowGraph`. Its nodes are each side of each entry, and then the rows.
struct Component<'a> {
    setup: &'a Setup,
    rows: &'a [RowSum],
    members: Vec<usize>,
    entries: Vec<ShuffleEntry>,
    /// The number of nodes for each entry: 2 (+ and −) with signs, and otherwise 1.
    sides: usize,
    /// The edges of each node, each as a label and a neighbour.
    edges: Vec<Vec<(u64, usize)>>,
    colours: Vec<u64>,
    digest: u64,
}

impl<'a> Component<'a> {
    fn new(
        setup: &'a Setup,
        rows: &'a [RowSum],
        members: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let (field, sides) = (setup.field, 1 + usize::from(setup.has_signs()));
        let symbols = members.iter().flat_map(|&row| rows[row].symbols());
        let entries = symbols.map(|symbol| ShuffleEntry::of(setup, symbol));
        let entries: Vec<ShuffleEntry> = entries.sorted().dedup().collect();
        let first_row = entries.len() * sides;
        let mut edges = vec![Vec::new(); first_row + members.len()];
        let mut colours = vec![0; edges.len()];
        for node in 0..first_row {
            let ShuffleEntry { order, position } = entries[node / sides];
            let pinned = setup.shuffling == Shuffling::None;
            colours[node] = mix(order as u64, if pinned { position as u64 } else { 0 });
            edges[node].extend((sides == 2).then_some((0, node ^ 1)));
        }
        for (node, &row) in (first_row..).zip(&members) {
            for addend in rows[row].addends() {
                let coefficient = field.symbol(addend.coefficient.into());
                let negative = sides == 2 && field.centred(coefficient) < 0;
                let size = field.signed(if negative { -1 } else { 1 }, coefficient);
                let place = entries
                    .partition_point(|&entry| entry < ShuffleEntry::of(setup, addend.symbol));
                let side = place * sides + usize::from(negative);
                let label = mix(addend.symbol.letter as u64, size);
                edges[node].push((label, side));
                edges[side].push((label, node));
            }
        }
        let mut part = Self {
            setup,
            rows,
            members,
            entries,
            sides,
            edges,
            colours: Vec::new(),
            digest: 0,
        };
        part.colours = part.refined(colours, budget)?;
        part.digest = digest(part.colours.iter().copied());
        Ok(part)
    }

    /// Colours each node by its neighbours, until that tells no more nodes apart.
    fn refined(&self, mut colours: Vec<u64>, budget: &mut Budget) -> Result<Vec<u64>, OverBudget> {
        let cost: usize = self.edges.iter().map(|edges| edges.len() + 4).sum();
        let mut kinds = 0;
        loop {
            budget.spend(cost)?;
            let recolour = |(edges, &own): (&Vec<(u64, usize)>, &u64)| {
                let around = edges.iter().map(|&(label, node)| mix(label, colours[node]));
                mix(own, around.fold(0, u64::wrapping_add))
            };
            colours = self.edges.iter().zip(&colours).map(recolour).collect();
            let now = colours.iter().sorted_unstable().dedup().count();
            if now <= std::mem::replace(&mut kinds, now) {
                return Ok(colours);
            }
        }
    }

    fn singled_out(
        &self,
        colours: &[u64],
        node: usize,
        budget: &mut Budget,
    ) -> Result<Vec<u64>, OverBudget> {
        let mut colours = colours.to_vec();
        colours[node] = mix(colours[node], 1);
        self.refined(colours, budget)
    }

    /// A disguise that keeps the colours and turns this part into the other.
    fn search(
        &self,
        ours: &[u64],
        other: &Self,
        theirs: &[u64],
        budget: &mut Budget,
    ) -> Result<Option<Relabelling>, OverBudget> {
        if self.entries.len() != other.entries.len()
            || digest(ours.iter().copied()) != digest(theirs.iter().copied())
        {
            return Ok(None);
        }
        let entry_nodes = 0..self.entries.len() * self.sides;
        let coloured_like = |node: usize| {
            let nodes = entry_nodes.clone();
            nodes.filter(move |&twin| theirs[twin] == ours[node])
        };
        let by_colour = entry_nodes.clone().sorted_by_key(|&node| ours[node]);
        let ties = by_colour.dedup_by_with_count(|&left, &right| ours[left] == ours[right]);
        let Some((_, tied)) = ties.filter(|&(count, _)| count > 1).min() else {
            let moves = self.entries.iter().enumerate().map(|(place, &entry)| {
                let twin = coloured_like(place * self.sides).next()?;
                let sign = if twin % self.sides == 0 { 1 } else { -1 };
                Some((entry, (other.entries[twin / self.sides].position, sign)))
            });
            let found = moves.collect::<Option<_>>().map(Relabelling);
            return Ok(found.filter(|found| self.becomes(other, found)));
        };
        let ours_next = self.singled_out(ours, tied, budget)?;
        for twin in coloured_like(tied) {
            let theirs_next = other.singled_out(theirs, twin, budget)?;
            if let Some(found) = self.search(&ours_next, other, &theirs_next, budget)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn becomes(&self, other: &Self, disguise: &Relabelling) -> bool {
        let ours = self.members.iter();
        let ours = ours.map(|&row| disguise.apply(self.setup, &self.rows[row]));
        let theirs = other.members.iter().map(|&row| other.rows[row].clone());
        sent_rows(self.setup.field, ours) == sent_rows(self.setup.field, theirs)
    }
}
