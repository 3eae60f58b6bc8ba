//! A worksheet for each student, each with other numbers, and their keys apart from them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::blocks::Block;
use super::format::Format;
use super::handout;
use super::result::write_text;
use super::worksheet::Worksheet;
use crate::engine::error::{Result, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::limits::MAX_SERVERS;
use crate::engine::protocol::random::{RandomStream, Seed, Stream};
use crate::scenario::{Changes, Prepared, Scenario, Session};
use crate::story::notation::numbered;

pub const MAX_COPIES: u64 = 1000;
/// How many draws in a row may repeat an earlier sheet.
const PATIENCE: usize = 200;
const FOLDERS: [&str; 2] = ["sheets", "keys"];

/// A sheet's row of `answers.csv`: each cell with the name of its column.
type Marking = Vec<(String, String)>;

/// The servers, from 1, that lie on the sheet with this seed, unless the scenario names its own.
fn drawn_liars(scenario: &Scenario, seed: Seed) -> Option<BTreeSet<usize>> {
    let (faults, mut draws) = (&scenario.faults, RandomStream::new(seed, Stream::Liars));
    let servers = draws
        .permutation(scenario.servers.min(MAX_SERVERS))
        .into_iter()
        .map(|it| it as usize + 1);
    let liars = servers
        .filter(|it| !faults.mute.contains(it))
        .take(scenario.tolerance.lying);
    faults.corrupt.is_empty().then(|| liars.collect())
}

/// A sheet's number, the first block of its result, and the answer to each of its blanks.
fn marking(number: usize, session: &Session, worksheet: &Worksheet) -> Marking {
    let (result, shown) = (
        session.walk.run.result(),
        session.walk.unnamed_story().first_block(),
    );
    let symbols = (0..result.len())
        .cartesian_product(0..shown)
        .map(|(row, at)| {
            (
                numbered('Z', row, result.len()).at(at).to_string(),
                result[row][at].to_string(),
            )
        });
    let first = ("sheet".into(), number.to_string());
    [first]
        .into_iter()
        .chain(symbols)
        .chain(worksheet.answers())
        .collect()
}

/// The text of `answers.csv`. A sheet that lacks one of the others' blanks has an empty cell there.
fn answers_csv(markings: &[Marking]) -> String {
    let columns = markings
        .iter()
        .flatten()
        .map(|(column, _)| column.as_str())
        .unique()
        .collect_vec();
    let rows = markings.iter().map(|marking| {
        let cell = |column: &&str| {
            marking
                .iter()
                .find(|it| it.0 == *column)
                .map_or("", |it| &it.1)
        };
        columns.iter().map(cell).collect_vec()
    });
    let mut text: Vec<u8> = Vec::new();
    for row in [columns.clone()].into_iter().chain(rows) {
        for (number, cell) in (1..).zip(&row) {
            write_text(cell, &mut text);
            text.push(if number < row.len() { b',' } else { b'\n' });
        }
    }
    String::from_utf8_lossy(&text).into()
}

/// A class's worksheets, keys and `answers.csv`: each file's text, by its path within the folder.
pub struct ClassSet(BTreeMap<PathBuf, String>);

impl ClassSet {
    /// Makes `copies` different worksheets, each under the next of the seeds that follow `seed`.
    pub fn new(
        scenario: &Scenario,
        mut seed: Seed,
        copies: usize,
        format: Format,
        progress: &Progress,
    ) -> Result<Self> {
        let (mut files, mut seen) = (BTreeMap::new(), HashSet::new());
        let (mut markings, mut sheets): (Vec<Marking>, Vec<Vec<Block>>) = (Vec::new(), Vec::new());
        let (mut repeats, digits) = (0, copies.to_string().len().max(2));
        while seen.len() < copies {
            progress.report("Making the sheets", seen.len(), copies)?;
            seed = seed.next();
            let own = scenario.changed(Changes {
                seed: Some(seed),
                corrupt: drawn_liars(scenario, seed),
                ..Changes::default()
            });
            let prepared = Prepared::new(own, None, progress)?;
            handout::check_size(prepared.user.setting(), prepared.length())?;
            let session = prepared.run(progress)?;
            let worksheet = Worksheet::new(&session)?;
            if !seen.insert(format.render(&worksheet.sheet())) {
                repeats += 1;
                require!(
                    repeats < PATIENCE,
                    Field,
                    "only {} different sheets came of these sizes; raise q, or lower --copies",
                    seen.len()
                );
                continue;
            }
            repeats = 0;
            let number = seen.len();
            let titled = |title: &str, blocks: Vec<Block>| {
                [vec![Block::Title(format!("{title} {number}"))], blocks].concat()
            };
            let (sheet, key) = (
                titled("Worksheet", worksheet.sheet()),
                titled("Key to worksheet", worksheet.key()),
            );
            let name = format!("{number:0digits$}.{}", format.extension());
            for (folder, blocks) in FOLDERS.into_iter().zip([&sheet, &key]) {
                files.insert(Path::new(folder).join(&name), format.render(blocks));
            }
            sheets.push(sheet);
            markings.push(marking(number, &session, &worksheet));
        }
        if format == Format::Latex {
            files.insert(
                "sheets.tex".into(),
                format.render(&sheets.join(&Block::NewLeaf)),
            );
        }
        files.insert("answers.csv".into(), answers_csv(&markings));
        Ok(Self(files))
    }

    /// The first entry in the folder that is not a file of this set with the same contents.
    fn other_file(&self, root: &Path, within: &Path) -> io::Result<Option<PathBuf>> {
        for entry in fs::read_dir(root.join(within))? {
            let entry = entry?;
            let (path, kind) = (within.join(entry.file_name()), entry.file_type()?);
            let other = match self.0.get(&path) {
                Some(text)
                    if kind.is_file()
                        && entry.metadata()?.len() == text.len() as u64
                        && fs::read(entry.path())? == text.as_bytes() =>
                {
                    None
                }
                None if kind.is_dir() && FOLDERS.iter().any(|it| path == Path::new(it)) => {
                    self.other_file(root, &path)?
                }
                _ => Some(path),
            };
            if other.is_some() {
                return Ok(other);
            }
        }
        Ok(None)
    }

    /// Writes the set into `folder`. It replaces nothing, since the keys of a set that has been
    /// handed out must not be lost.
    pub fn write(&self, folder: &Path) -> Result<io::Result<()>> {
        let place = folder.display();
        require!(
            folder.is_dir() || !folder.exists(),
            Data,
            "{place} is a file; with --copies, give --output a folder"
        );
        match self.other_file(folder, Path::new("")) {
            Ok(Some(other)) => refuse!(
                Data,
                "{place} holds other files, such as {}; give --output a new or empty folder",
                other.display()
            ),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Ok(Err(error)),
            _ => {}
        }
        let write = |(path, text): (&PathBuf, &String)| {
            let path = folder.join(path);
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            match path.exists() {
                true => Ok(()),
                false => fs::File::create_new(path)?.write_all(text.as_bytes()),
            }
        };
        Ok(self.0.iter().try_for_each(write))
    }
}
