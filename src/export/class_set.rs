//! A worksheet for each student, each with other numbers, and their keys apart from them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::blocks::Block;
use super::format::{Format, PageSetup};
use super::handout;
use super::marking::Marking;
use super::worksheet::Worksheet;
use crate::engine::error::{Result, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::limits::MAX_SERVERS;
use crate::engine::protocol::random::{RandomStream, Seed, Stream};
use crate::scenario::{Changes, Prepared, Scenario};

pub const MAX_COPIES: u64 = 1000;
/// How many draws in a row may repeat an earlier sheet.
const PATIENCE: usize = 200;
const FOLDERS: [&str; 2] = ["sheets", "keys"];

/// The servers, from 1, that lie on the sheet with this seed, unless the scenario names its own.
fn drawn_liars(scenario: &Scenario, seed: Seed) -> Option<BTreeSet<usize>> {
    let (faults, count) = (&scenario.faults, scenario.servers.min(MAX_SERVERS));
    let order = RandomStream::new(seed, Stream::Liars).permutation(count);
    let numbers = order.into_iter().map(|it| it as usize + 1);
    let answering = numbers.filter(|it| !faults.mute.contains(it));
    let liars = answering.take(scenario.tolerance.lying).collect();
    faults.corrupt.is_empty().then_some(liars)
}

/// A class's worksheets, keys and `answers.csv`: each file's text, by its path within the folder.
pub struct ClassSet(BTreeMap<PathBuf, String>);

impl ClassSet {
    /// Makes `copies` different worksheets, each under the next of the seeds that follow `seed`.
    pub fn new(
        scenario: &Scenario,
        mut seed: Seed,
        copies: usize,
        setup: PageSetup,
        progress: &Progress,
    ) -> Result<Self> {
        let (mut files, mut seen) = (BTreeMap::new(), HashSet::new());
        let (mut marking, mut all_sheets): (Marking, Vec<Block>) = Default::default();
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
            let worksheet = Worksheet::new(&session.walk)?;
            if !seen.insert(setup.render(&worksheet.sheet)) {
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
            let title = |kind: &str| vec![Block::Title(format!("{kind} {number}"))];
            let sheet = [title("Worksheet"), worksheet.sheet].concat();
            let key = [title("Key to worksheet"), worksheet.key].concat();
            let name = format!("{number:0digits$}.{}", setup.extension());
            for (folder, blocks) in FOLDERS.into_iter().zip([&sheet, &key]) {
                files.insert(Path::new(folder).join(&name), setup.render(blocks));
            }
            if setup.format == Format::Latex {
                all_sheets.extend((number > 1).then_some(Block::NewLeaf));
                all_sheets.extend(sheet);
            }
            marking.add(&session.walk, worksheet.answers);
        }
        if !all_sheets.is_empty() {
            files.insert("sheets.tex".into(), setup.render(&all_sheets));
        }
        files.insert("answers.csv".into(), marking.csv());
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
