//! The evidence for the privacy verdict: two demands' rows at the same servers, and either the
//! disguise that makes them alike or the plainest thing that tells them apart.

use itertools::Itertools;

use super::design::{Design, RowAddress};
use super::disguise::{Relabelling, sent_row};
use super::equivalence::{Budget, Likeness, RowGraph};
use super::leak::Leak;
use super::row::{Addend, LetterSymbol, RowSum};
use super::setup::{Setup, Shuffling};
use crate::engine::algebra::Fraction;

/// A property that no disguise changes, and in which two lists of rows differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    RowCount([usize; 2]),
    /// How many rows of each list have this row's letters and coefficients.
    Form(RowSum, [usize; 2]),
    /// How often each list has exactly this row, in a design with no shuffle.
    Positions(RowSum, [usize; 2]),
    /// How many different symbols of this letter each list reads.
    Repeats(usize, [usize; 2]),
    /// The positions can be matched, but then the signs cannot.
    Signs,
    /// Both lists have the same rows in all, but divide them differently among the servers.
    Sharing,
    /// The two lists differ in which rows share a position.
    Links,
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// This disguise turns the first list into the second, and each row into the one at this index.
    Alike(Relabelling, Vec<usize>),
    /// The lists differ in this way, and these rows of each list show it.
    Apart(Difference, [Vec<usize>; 2]),
}

#[derive(Clone, Debug)]
pub struct Contrast {
    /// The T servers that pool their rows. The rows are counted as one list, server after server.
    pub servers: Vec<usize>,
    /// The two tables that are compared, which serve different demands.
    pub tables: [usize; 2],
    /// How often each of the two demands gives a list like the first.
    pub chances: [Fraction; 2],
    pub finding: Finding,
}

impl Contrast {
    /// Finds two tables that show the leak, or that there is none, preferring `focus` as one.
    /// `None` if there is only one demand, or the search passes its budget.
    pub fn of(design: &Design, servers: &[usize], leak: &Leak, focus: usize) -> Option<Self> {
        let demands = design.demands();
        let excess = |table: usize, other: usize| {
            leak.chance(table, design.demand_of(table)) > leak.chance(table, other)
        };
        let tables = if leak.is_nil() {
            let next = &demands[(design.demand_of(focus) + 1) % demands.len()];
            let is_alike = |table: &&usize| leak.classes[**table] == leak.classes[focus];
            [focus, *next.iter().find(is_alike)?]
        } else {
            // Where most demands agree, the mistake is likely in the one that does not.
            let agreeing = |&table: &usize| {
                (0..demands.len())
                    .filter(|&it| demands.len() > 2 && leak.chance(table, it).to_f64() > 0.0)
                    .count()
            };
            let (first, other) = std::iter::once(focus)
                .chain(0..design.tables().len())
                .sorted_by_cached_key(agreeing)
                .cartesian_product(0..demands.len())
                .find(|&(table, other)| excess(table, other))?;
            let own = design.demand_of(first);
            [first, *demands[other].iter().find(|&&t| excess(t, own))?]
        };
        let [own, other] = tables.map(|table| design.demand_of(table));
        let pooled = tables.map(|table| design.pooled_rows(table, servers));
        (own != other).then_some(())?;
        Some(Self {
            servers: servers.into(),
            tables,
            chances: [own, other].map(|demand| leak.chance(tables[0], demand)),
            finding: find(design.setup(), [&pooled[0], &pooled[1]])?,
        })
    }

    /// The rows of the first list (`side` 0) or the second (`side` 1), with their addresses.
    pub fn rows<'a>(&self, design: &'a Design, side: usize) -> Vec<(RowAddress, &'a RowSum)> {
        let all = design.tables()[self.tables[side]].addressed();
        all.filter(|(address, _)| self.servers.contains(&address.server))
            .collect()
    }
}

fn likeness(setup: &Setup, lists: [&[RowSum]; 2]) -> Option<Likeness> {
    let budget = &mut Budget::default();
    let first = RowGraph::new(setup, lists[0], budget).ok()?;
    let second = RowGraph::new(setup, lists[1], budget).ok()?;
    first.compare(&second, budget).ok()
}

pub(super) fn find(setup: &Setup, lists: [&[RowSum]; 2]) -> Option<Finding> {
    Some(match likeness(setup, lists)? {
        Likeness::Alike(disguise) => {
            let sent = |row: &RowSum| sent_row(setup.field, row);
            let mut free: Vec<_> = lists[1].iter().map(|row| Some(sent(row))).collect();
            let partner = |row: &RowSum| {
                let disguised = Some(sent(&disguise.apply(setup, row)));
                let place = free.iter().position(|other| *other == disguised)?;
                free[place].take().map(|_| place)
            };
            let partners = lists[0].iter().map(partner).collect::<Option<_>>()?;
            Finding::Alike(disguise, partners)
        }
        Likeness::Unlike(unmatched) => {
            let unmarked = |mut addend: Addend| {
                addend.symbol.letter %= setup.letter_count();
                addend
            };
            let [first, second]: [Vec<RowSum>; 2] =
                lists.map(|rows| rows.iter().map(|row| row.map(unmarked)).collect());
            let plain = [&first[..], &second[..]];
            let deeper = || match plain != lists
                && matches!(likeness(setup, plain), Some(Likeness::Alike(_)))
            {
                true => Difference::Sharing,
                false => deeper_difference(setup, lists),
            };
            by_form(setup, plain)
                .or_else(|| by_repeats(setup, plain))
                .unwrap_or_else(|| Finding::Apart(deeper(), unmatched))
        }
    })
}

/// A coefficient as the disguise leaves it: without its sign, if signs are drawn.
fn visible(setup: &Setup, coefficient: i64) -> i64 {
    let centred = setup.field.centred(setup.field.symbol(coefficient.into()));
    if setup.signs { centred.abs() } else { centred }
}

/// The first row whose kind is more common in one list, with both lists' rows of that kind.
fn odd_kind<Kind: PartialEq>(
    lists: [&[RowSum]; 2],
    kind: impl Fn(&RowSum) -> Kind,
) -> Option<(RowSum, [Vec<usize>; 2])> {
    let kinds: [Vec<Kind>; 2] = lists.map(|rows| rows.iter().map(&kind).collect());
    lists.into_iter().flatten().find_map(|row| {
        let own = kind(row);
        let rows_in = |kinds: &Vec<Kind>| kinds.iter().positions(|kind| *kind == own).collect();
        let marked: [Vec<usize>; 2] = kinds.each_ref().map(rows_in);
        (marked[0].len() != marked[1].len()).then(|| (row.clone(), marked))
    })
}

fn by_form(setup: &Setup, lists: [&[RowSum]; 2]) -> Option<Finding> {
    let kind = |row: &RowSum, placed: bool| -> Vec<(usize, Option<usize>, i64)> {
        let seen = row.addends().iter().map(|addend| {
            let LetterSymbol { letter, position } = addend.symbol;
            let coefficient = visible(setup, addend.coefficient);
            (letter, placed.then_some(position), coefficient)
        });
        seen.sorted().collect()
    };
    let counts = |marked: &[Vec<usize>; 2]| marked.each_ref().map(Vec::len);
    if let Some((row, marked)) = odd_kind(lists, |row| kind(row, false)) {
        let tell = match lists.map(<[RowSum]>::len) {
            [first, second] if first == second => Difference::Form(row, counts(&marked)),
            lengths => Difference::RowCount(lengths),
        };
        return Some(Finding::Apart(tell, marked));
    }
    (setup.shuffling == Shuffling::None).then_some(())?;
    let (row, marked) = odd_kind(lists, |row| kind(row, true))?;
    let tell = Difference::Positions(row, counts(&marked));
    Some(Finding::Apart(tell, marked))
}

/// Finds a letter of which the two lists read different numbers of symbols. A letter that the first
/// list repeats more is preferred, since that is the table being written.
fn by_repeats(setup: &Setup, lists: [&[RowSum]; 2]) -> Option<Finding> {
    let read = |rows: &[RowSum], letter: usize| {
        let symbols = rows.iter().flat_map(RowSum::symbols);
        symbols.filter(|symbol| symbol.letter == letter).counts()
    };
    let (letter, different) = (0..setup.letter_count())
        .map(|letter| (letter, lists.map(|rows| read(rows, letter).len())))
        .filter(|(_, [first, second])| first != second)
        .min_by_key(|(_, [first, second])| first > second)?;
    let repeating = |rows: &[RowSum]| {
        let times = read(rows, letter);
        let repeats = |symbol: LetterSymbol| times.get(&symbol).is_some_and(|&times| times > 1);
        rows.iter()
            .positions(|row| row.symbols().any(repeats))
            .collect()
    };
    Some(Finding::Apart(
        Difference::Repeats(letter, different),
        lists.map(repeating),
    ))
}

fn deeper_difference(setup: &Setup, lists: [&[RowSum]; 2]) -> Difference {
    let unsigned = |addend: Addend| Addend {
        coefficient: visible(setup, addend.coefficient).abs(),
        ..addend
    };
    let [first, second]: [Vec<RowSum>; 2] =
        lists.map(|rows| rows.iter().map(|row| row.map(unsigned)).collect());
    match likeness(setup, [&first, &second]) {
        Some(Likeness::Alike(_)) => Difference::Signs,
        _ => Difference::Links,
    }
}
