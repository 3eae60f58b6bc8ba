//! What the workbench is opened on: a design, perhaps with a puzzle to solve.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::{BenchFile, DesignFile, MAX_BYTES};
use super::puzzle::Puzzle;
use super::words;
use crate::engine::error::Result;
use crate::engine::runs::as_design::design_of;
use crate::engine::runs::user::User;
use crate::files::document;

const BLANK: &str = include_str!("../../assets/designs/blank.toml");
const TABLE_1: &str = include_str!("../../assets/designs/table-1.toml");

#[derive(Clone, Debug)]
pub struct DesignTask {
    pub file: DesignFile,
    pub puzzle: Option<Arc<Puzzle>>,
    /// The file that the design was last read from or written to.
    pub path: Option<PathBuf>,
    /// The table to show first.
    pub table: usize,
    /// A note on what the verdicts do not cover, which stays on screen.
    pub caveat: Option<String>,
}

impl From<DesignFile> for DesignTask {
    fn from(file: DesignFile) -> Self {
        Self {
            file,
            puzzle: None,
            path: None,
            table: 0,
            caveat: None,
        }
    }
}

impl From<Puzzle> for DesignTask {
    fn from(puzzle: Puzzle) -> Self {
        let file = DesignFile {
            title: puzzle.title.clone(),
            design: puzzle.start.clone(),
        };
        Self::from(file).solving(puzzle)
    }
}

impl DesignTask {
    fn built_in(text: &str) -> Self {
        let file = DesignFile::parse(text).expect("the tests open every built-in design");
        file.into()
    }

    /// A design with two servers, two messages and no rows.
    pub fn blank() -> Self {
        Self::built_in(BLANK)
    }

    pub fn table_1() -> Self {
        Self::built_in(TABLE_1)
    }

    /// Opens a design file or a puzzle file.
    pub fn open(path: &Path) -> Result<Self> {
        match BenchFile::of(&document::read(path, MAX_BYTES)?) {
            Some(BenchFile::Puzzle) => Puzzle::of_file(path).map(Self::from),
            _ => Ok(Self {
                path: Some(path.into()),
                ..DesignFile::open(path)?.into()
            }),
        }
    }

    pub fn of_run(user: &User) -> Result<Self> {
        let (design, table) = design_of(user)?;
        let title = format!("The tables of {}", user.scheme());
        Ok(Self {
            table,
            caveat: Some(words::run_caveat(user.setting())),
            ..DesignFile { title, design }.into()
        })
    }

    pub fn solving(self, puzzle: Puzzle) -> Self {
        Self {
            puzzle: Some(Arc::new(puzzle)),
            ..self
        }
    }
}
