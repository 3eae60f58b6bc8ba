//! Puzzles: a design to start from, a goal, hints and a solution.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::file::{DesignKeys, FORMAT, MAX_BYTES, located};
use super::words;
use crate::engine::algebra::Fraction;
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::judge::design::Design;
use crate::engine::judge::goal::{Condition, Goal};
use crate::engine::judge::judgement::Judgement;
use crate::engine::judge::setup::Limit;
use crate::files::{document, errors};
use crate::text::charset::quoted;

macro_rules! built_in {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../assets/puzzles/", $name, ".toml")))),*]
    };
}

/// Each built-in puzzle's name and text, in playing order. The names are part of the command line.
const BUILT_IN: &[(&str, &str)] = built_in![
    "one-server",
    "coin",
    "no-coin",
    "three-servers",
    "three-messages",
    "mend",
    "drop-rows",
    "mirror",
    "minus"
];

#[derive(Clone, Debug)]
pub struct Puzzle {
    /// A built-in puzzle's name, or the path that it was opened by.
    pub name: String,
    /// The puzzle's file, or `None` for a built-in puzzle.
    pub path: Option<PathBuf>,
    pub title: String,
    /// The goal in its author's words.
    pub task: String,
    pub goal: Goal,
    pub hints: Vec<String>,
    /// What the puzzle teaches, shown once it is solved. It may be empty.
    pub moral: String,
    /// Whether letters may be swapped, and the evidence lists the rows that can go.
    pub has_aids: bool,
    pub start: Design,
    /// A design that meets the goal, if the author gave one.
    pub solution: Option<Design>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PuzzleKeys {
    #[serde(rename = "format")]
    _format: Option<IgnoredAny>,
    title: String,
    goal: String,
    #[serde(default)]
    hints: Vec<String>,
    #[serde(default)]
    moral: String,
    #[serde(default)]
    needs: NeedKeys,
    aids: Option<bool>,
    start: DesignKeys,
    solution: Option<DesignKeys>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct NeedKeys {
    rate: Option<Spanned<String>>,
    coin: Option<bool>,
    block: Option<Spanned<usize>>,
    shuffle: Option<Spanned<String>>,
    signs: Option<bool>,
}

fn rate(text: &str) -> Result<Fraction> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    match [top, bottom].map(|part| part.trim().parse::<u64>()) {
        [Ok(top @ 1..), Ok(bottom)] if top <= bottom => Ok(Fraction::new(top, bottom)),
        _ => Err(Subject::Data.error(format!(
            "{} is no rate; write a fraction up to 1, such as \"2/3\"",
            quoted(text)
        ))),
    }
}

impl NeedKeys {
    fn conditions(&self, text: &str) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        if let Some(least) = &self.rate {
            conditions.push(Condition::Rate(located(text, least, |text| rate(text))?));
        }
        conditions.extend((self.coin == Some(false)).then_some(Condition::NoCoin));
        if let Some(block) = &self.block {
            located(text, block, |&block| Limit::BLOCK.admit_some(block))?;
            conditions.push(Condition::Block(*block.get_ref()));
        }
        if let Some(name) = &self.shuffle {
            conditions.push(Condition::Shuffle(located(text, name, |name| {
                name.parse()
            })?));
        }
        conditions.extend(self.signs.map(Condition::Signs));
        Ok(conditions)
    }
}

/// The text on one line with single spaces, so that the screen can wrap it.
fn reflowed(text: &str) -> String {
    text.split_whitespace().join(" ")
}

impl Puzzle {
    /// The built-in puzzles, in the order to play them.
    pub fn built_in() -> Vec<Self> {
        let parse = |&(name, text): &(&str, &str)| Self::parse(name, text);
        let puzzles = BUILT_IN.iter().map(parse).try_collect();
        puzzles.expect("the tests open every built-in puzzle")
    }

    pub fn is_built_in(name: &str) -> bool {
        BUILT_IN.iter().any(|&(known, _)| known == name)
    }

    /// Opens a built-in puzzle by name or number, or a file by its path from `folder`.
    pub fn open(name: &str, folder: &Path) -> Result<Self> {
        let is_named = |(number, (known, _)): &(usize, &(&str, &str))| {
            known.eq_ignore_ascii_case(name) || name.parse() == Ok(*number)
        };
        if let Some((_, (known, text))) = (1..).zip(BUILT_IN).find(is_named) {
            return Self::parse(known, text);
        }
        let path = folder.join(name);
        require!(
            path.exists(),
            Data,
            "no puzzle or file is called {}; use 1 to {}, or {}",
            quoted(name),
            BUILT_IN.len(),
            BUILT_IN.iter().map(|(name, _)| name).join(", ")
        );
        Self::of_file(&path)
    }

    pub fn of_file(path: &Path) -> Result<Self> {
        let text = document::read(path, MAX_BYTES)?;
        let puzzle = Self::parse(&path.display().to_string(), &text);
        let puzzle = puzzle.map_err(|error| errors::about(path, error))?;
        Ok(Self {
            path: Some(path.into()),
            ..puzzle
        })
    }

    /// Reads a puzzle from its text. The solution is judged now, so an author sees a mistake early.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let keys: PuzzleKeys = document::parse(text, FORMAT)?;
        let start = keys.start.design(text)?;
        require!(
            start.demands().len() > 1,
            Data,
            "its start has one demand, so there is nothing to hide; add a [[start.table]] for each demand"
        );
        let goal = Goal::new(&start, keys.needs.conditions(text)?);
        let solution = keys.solution.map(|keys| keys.design(text)).transpose()?;
        if let Some(solution) = &solution
            && let Some(unmet) = goal.unmet(solution, &Judgement::of(solution)).first()
        {
            refuse!(
                Data,
                "its solution misses the goal ({}); mend the solution, or change [needs]",
                words::condition(unmet)
            );
        }
        Ok(Self {
            name: name.into(),
            path: None,
            title: reflowed(&keys.title),
            task: reflowed(&keys.goal),
            goal,
            hints: keys.hints.iter().map(|hint| reflowed(hint)).collect(),
            moral: reflowed(&keys.moral),
            has_aids: keys.aids.unwrap_or(true),
            start,
            solution,
        })
    }
}
