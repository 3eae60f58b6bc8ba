//! A worksheet for each student, each with other numbers, and their keys apart from them.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::blocks::Block;
use super::format::Format;
use super::handout::{self, Part};
use crate::engine::error::{Result, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::random::Seed;
use crate::scenario::{Changes, Prepared, Scenario};

pub const MAX_COPIES: u64 = 1000;
/// How many draws in a row may repeat an earlier sheet.
const PATIENCE: usize = 200;
const FOLDERS: [&str; 2] = ["sheets", "keys"];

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
        let (mut files, mut seen, mut marking, mut table) =
            (BTreeMap::new(), HashSet::new(), Vec::new(), None);
        let (mut repeats, digits) = (0, copies.to_string().len().max(2));
        while seen.len() < copies {
            progress.report("Making the sheets", seen.len(), copies)?;
            seed = seed.next();
            let own = scenario.changed(Changes {
                seed: Some(seed),
                ..Changes::default()
            });
            let prepared = Prepared::new(own, table, progress)?;
            handout::check_size(prepared.user.setting(), prepared.length())?;
            let session = prepared.run(progress)?;
            if let Some(trouble) = session.walk.trouble() {
                refuse!(
                    Servers,
                    "{trouble}; allow for that with --silent and --lying"
                );
            }
            table = session.table.clone();
            let sheet = handout::blocks(&session, Part::Sheet)?;
            if !seen.insert(format.render(&sheet)) {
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
            let parts = [
                ("Worksheet", sheet),
                ("Key to worksheet", handout::blocks(&session, Part::Key)?),
            ];
            let number = seen.len();
            for (folder, (title, blocks)) in FOLDERS.into_iter().zip(parts) {
                let text = format
                    .render(&[vec![Block::Title(format!("{title} {number}"))], blocks].concat());
                files.insert(
                    Path::new(folder).join(format!("{number:0digits$}.{}", format.extension())),
                    text,
                );
            }
            // A sheet works through the first block.
            let result = session.walk.run.result();
            let shown = session
                .walk
                .run
                .length()
                .min(session.walk.setting().block_length);
            let places = || (0..result.len()).cartesian_product(0..shown);
            let name = |(row, at): (usize, usize)| {
                format!(
                    "Z{}[{}]",
                    if result.len() > 1 {
                        (row + 1).to_string()
                    } else {
                        String::new()
                    },
                    at + 1
                )
            };
            marking.extend(
                marking
                    .is_empty()
                    .then(|| format!("sheet,{}\n", places().map(name).join(","))),
            );
            marking.push(format!(
                "{number},{}\n",
                places().map(|(row, at)| result[row][at]).join(",")
            ));
        }
        files.insert("answers.csv".into(), marking.concat());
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
