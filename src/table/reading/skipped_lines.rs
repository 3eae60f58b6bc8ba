//! Counts the lines of a file that give no row of the result.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::records::Record;
use crate::engine::wording::counted;
use crate::text::charset::quoted;

const NAMED_LINES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Skipped,
    Title,
    Comment,
    Empty,
    Rule,
    Repeat,
    /// A row of which only the words after its last column are left out.
    Remark,
    Footer,
    /// A line of a quoted cell after its first.
    Continued,
    /// A later line of a quoted cell whose lines look like rows, so the quote may be a stray one.
    Swallowed,
}

/// The lines that gave no row: for each reason, their count and the first few line numbers.
#[derive(Clone, Debug, Default)]
pub struct Omissions(BTreeMap<Omission, (usize, Vec<usize>)>);

impl Omissions {
    pub fn add(&mut self, reason: Omission, lines: impl IntoIterator<Item = usize>) {
        for line in lines {
            let (total, named) = self.0.entry(reason).or_default();
            *total += 1;
            named.extend((named.len() < NAMED_LINES).then_some(line));
        }
    }

    /// Counts the lines after the first in a row that spans several lines.
    #[inline]
    pub fn add_further_lines(&mut self, record: &Record) {
        let reason = match record.holds_rows {
            true => Omission::Swallowed,
            false => Omission::Continued,
        };
        self.add(reason, record.line + 1..record.last_line + 1);
    }

    pub fn append(&mut self, later: Self) {
        for (reason, (more, lines)) in later.0 {
            let (total, named) = self.0.entry(reason).or_default();
            *total += more;
            named.extend(lines.into_iter().take(NAMED_LINES - named.len()));
        }
    }

    pub fn notices(&self, text: &str) -> impl Iterator<Item = String> {
        self.0.iter().map(move |(reason, (total, named))| {
            let (lines, plural) = (counted(*total, "line"), if *total > 1 { "s" } else { "" });
            let more = if *total > named.len() { "…" } else { "" };
            let which = format!("line{plural} {}{more}", named.iter().join(", "));
            let first = || {
                let line = text.lines().nth(named[0] - 1).unwrap_or_default();
                format!("line {}: {}", named[0], quoted(&line.split_whitespace().join(" ")))
            };
            match reason {
                Omission::Skipped => format!("skipped {lines} above the table"),
                Omission::Title => format!("skipped a title of {lines}"),
                Omission::Comment => {
                    format!("skipped {} ({which})", counted(*total, "comment line"))
                }
                Omission::Empty => format!("skipped {} ({which})", counted(*total, "empty line")),
                Omission::Rule => format!("skipped {lines} of the table's frame ({which})"),
                Omission::Repeat => format!("skipped a repeated header on {lines}, from {}", first()),
                Omission::Remark => format!("left out words after the last column ({which})"),
                Omission::Footer => format!("skipped a footer of {lines}, from {}", first()),
                Omission::Continued => format!("quoted cells run on over {lines} ({which})"),
                Omission::Swallowed => format!(
                    "a quoted cell that opens on line {} holds what looks like rows, so {lines} gave no result ({which}); if the quote is a stray one, remove it",
                    named[0] - 1
                ),
            }
        })
    }
}
