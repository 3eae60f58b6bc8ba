//! A worksheet for each student, each with other numbers, and their keys apart from them.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::blocks::Block;
use super::format::{Format, PageSetup};
use super::marking::{self, Cells};
use super::worksheet::Worksheet;
use super::{handout, markdown};
use crate::engine::error::{Result, refuse};
use crate::engine::progress::Progress;
use crate::engine::protocol::limits::MAX_SERVERS;
use crate::engine::protocol::random::{RandomStream, Seed, Stream};
use crate::files::file_set::FileSet;
use crate::scenario::{Changes, Prepared, Scenario};

pub const MAX_COPIES: u64 = 1000;
/// How many draws in a row may repeat an earlier sheet.
const PATIENCE: usize = 200;

/// The servers, from 1, that lie on the sheet with this seed, unless the scenario names its own.
fn drawn_liars(scenario: &Scenario, seed: Seed) -> Option<BTreeSet<usize>> {
    let (faults, count) = (&scenario.faults, scenario.servers.min(MAX_SERVERS));
    let order = RandomStream::new(seed, Stream::Liars).permutation(count);
    let numbers = order.into_iter().map(|it| it as usize + 1);
    let answering = numbers.filter(|it| !faults.mute.contains(it));
    let liars = answering.take(scenario.tolerance.lying).collect();
    faults.corrupt.is_empty().then_some(liars)
}

/// The blocks of a worksheet that go into one kind of file.
type Part = fn(&Worksheet) -> Vec<Block>;

/// One student's sheet, before it has its number.
struct Sheet {
    worksheet: Worksheet,
    cells: Cells,
}

impl Sheet {
    fn draw(scenario: &Scenario, seed: Seed, progress: &Progress) -> Result<Self> {
        let own = scenario.changed(Changes {
            seed: Some(seed),
            corrupt: drawn_liars(scenario, seed),
            ..Changes::default()
        });
        let prepared = Prepared::new(own, None, progress)?;
        handout::check_size(prepared.user.setting(), prepared.length())?;
        let session = prepared.run(progress)?;
        let worksheet = Worksheet::new(&session.walk)?;
        let cells = marking::cells(&session.walk, &worksheet.blanks);
        Ok(Self { worksheet, cells })
    }

    fn columns(&self) -> Vec<String> {
        self.cells
            .iter()
            .map(|(column, _)| column.clone())
            .collect()
    }
}

/// Draws sheets under the seeds that follow `seed`, until `count` different ones have the same blanks.
fn draw_alike(
    scenario: &Scenario,
    mut seed: Seed,
    count: usize,
    progress: &Progress,
) -> Result<Vec<Sheet>> {
    let mut by_columns: HashMap<Vec<String>, Vec<Sheet>> = HashMap::new();
    let (mut seen, mut repeats, mut most): (HashSet<String>, usize, usize) = Default::default();
    while repeats < PATIENCE {
        progress.report("Making the sheets", most, count)?;
        seed = seed.next();
        let copy = Sheet::draw(scenario, seed, progress)?;
        if !seen.insert(markdown::render(&copy.worksheet.sheet)) {
            repeats += 1;
            continue;
        }
        let alike = by_columns.entry(copy.columns()).or_default();
        alike.push(copy);
        (repeats, most) = (0, most.max(alike.len()));
        if most == count {
            return Ok(std::mem::take(alike));
        }
    }
    refuse!(
        Field,
        "only {most} different sheets came of these sizes; raise q, or lower --copies"
    )
}

/// A class's worksheets, their keys, `answers.csv` and the seed that makes them all again.
pub fn files(
    scenario: &Scenario,
    seed: Seed,
    count: usize,
    setup: PageSetup,
    progress: &Progress,
) -> Result<FileSet> {
    let (copies, mut files) = (
        draw_alike(scenario, seed, count, progress)?,
        FileSet::default(),
    );
    let title = |kind: &str, number: usize| {
        Block::Title(match &scenario.title {
            Some(title) => format!("{title}: {} {number}", kind.to_lowercase()),
            None => format!("{kind} {number}"),
        })
    };
    let sheet = |worksheet: &Worksheet| worksheet.sheet.clone();
    let key = |worksheet: &Worksheet| [worksheet.key(), worksheet.column_names()].concat();
    let kinds: [(&str, &str, Part); 2] = [
        ("sheets", "Worksheet", sheet),
        ("keys", "Key to worksheet", key),
    ];
    let (digits, extension) = (count.to_string().len().max(2), setup.extension());
    for (folder, kind, part) in kinds {
        let mut all: Vec<Block> = Vec::new();
        for (number, copy) in (1..).zip(&copies) {
            let blocks = [vec![title(kind, number)], part(&copy.worksheet)].concat();
            let name = format!("{folder}/{number:0digits$}.{extension}");
            files.add(name, setup.render(&blocks));
            all.extend((number > 1).then_some(Block::NewLeaf));
            all.extend(blocks);
        }
        if setup.format == Format::Latex {
            files.add(format!("{folder}.tex"), setup.render(&all));
        }
    }
    files.add(
        "answers.csv",
        marking::csv(copies.iter().map(|copy| &copy.cells)),
    );
    files.add("keys/seed.txt", format!("{seed}\n"));
    Ok(files)
}
