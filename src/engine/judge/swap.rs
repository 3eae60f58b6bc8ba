//! Deriving the other demands' tables from one demand's, by swapping letters.

use itertools::Itertools;

use super::design::{Design, QueryTable};
use super::row::{Addend, RowSum};
use super::setup::Limit;
use crate::engine::error::{Result, require};

/// Every demand that has as many letters as this table's.
pub fn peers(design: &Design, table: usize) -> Vec<Vec<usize>> {
    let setup = design.setup();
    (0..setup.letter_count())
        .combinations(design.tables()[table].want.len())
        .filter(|want| setup.check_want(want).is_ok())
        .collect()
}

/// Gives each of `wants` a swapped copy of every table of `source`'s demand, in place of its own.
/// Demands of another size keep their tables.
pub fn derive(design: &Design, source: usize, wants: &[Vec<usize>]) -> Result<Design> {
    let own = &design.tables()[source].want;
    let wants: Vec<&Vec<usize>> = wants
        .iter()
        .filter(|want| want.len() == own.len())
        .collect();
    require!(
        wants.iter().any(|&want| want != own),
        Demand,
        "there is no other demand of this size to derive; add a letter, or want fewer"
    );
    let models = design.alternatives(source);
    Limit::TABLES.admit(wants.len() * models.len())?;
    let rows = models
        .iter()
        .map(|&model| design.tables()[model].row_count());
    Limit::ROWS.admit(wants.len() * rows.sum::<usize>())?;
    design.edited(|tables| {
        tables.retain(|table| table.want == *own || !wants.contains(&&table.want));
        for (&want, &model) in itertools::iproduct!(&wants, models) {
            tables.extend((want != own).then(|| swapped(&design.tables()[model], want)));
        }
        tables.sort_by_key(|table| (table.want.len(), table.want.clone()));
    })
}

fn swapped(table: &QueryTable, want: &[usize]) -> QueryTable {
    let leaving = table.want.iter().filter(|letter| !want.contains(letter));
    let coming = want.iter().filter(|letter| !table.want.contains(letter));
    let pairs: Vec<(usize, usize)> = leaving.copied().zip(coming.copied()).collect();
    let swap = |mut addend: Addend| {
        let letter = addend.symbol.letter;
        let mut both_ways = pairs
            .iter()
            .flat_map(|&(old, new)| [(old, new), (new, old)]);
        let found = both_ways.find(|&(from, _)| from == letter);
        addend.symbol.letter = found.map_or(letter, |(_, to)| to);
        addend
    };
    let list = |rows: &Vec<RowSum>| {
        let rows = rows.iter().map(|row| row.map(swap));
        rows.sorted_by_cached_key(RowSum::reading_order).collect()
    };
    QueryTable {
        want: want.to_vec(),
        rows: table.rows.iter().map(list).collect(),
    }
}
