//! `plt design` and `plt puzzle`, the commands that open the workbench.

use std::path::Path;

use super::console;
use super::failure::Outcome;
use crate::design::file::DesignFile;
use crate::design::puzzle::Puzzle;
use crate::design::task::DesignTask;
use crate::design::words;
use crate::engine::error::Result;

/// The task to open in the workbench: the design in `file`, or else the puzzle's starting design,
/// or else a blank one. A puzzle also sets the goal.
pub fn design_task(file: Option<&Path>, puzzle: Option<&str>) -> Result<DesignTask> {
    let puzzle = puzzle.map(|name| Puzzle::open(name, Path::new("")));
    Ok(match (file, puzzle.transpose()?) {
        (Some(file), Some(puzzle)) => DesignTask::open(file)?.solving(puzzle),
        (Some(file), None) => DesignTask::open(file)?,
        (None, Some(puzzle)) => puzzle.into(),
        (None, None) => DesignTask::blank(),
    })
}

pub fn print_puzzle(name: Option<&str>) -> Outcome {
    let lines = match name {
        Some(name) => transcript(Puzzle::open(name, Path::new(""))?),
        None => {
            let line =
                |(number, it): (usize, Puzzle)| format!("{number}  {:<17} {}", it.name, it.title);
            (1..).zip(Puzzle::built_in()).map(line).collect()
        }
    };
    Ok(console::print(&lines)?)
}

/// The puzzle as the lines of a design file to hand out and fill in, with its task in comments.
fn transcript(puzzle: Puzzle) -> Vec<String> {
    let needs: Vec<String> = puzzle
        .goal
        .conditions
        .iter()
        .map(words::condition)
        .collect();
    let paragraphs = [puzzle.task, format!("Needs: {}.", needs.join("; "))];
    let comments = paragraphs.iter().flat_map(|text| textwrap::wrap(text, 77));
    let start = DesignFile {
        title: puzzle.title,
        design: puzzle.start,
    };
    let comments = comments.map(|line| format!("# {line}"));
    comments
        .chain(start.to_toml().lines().map(String::from))
        .collect()
}
