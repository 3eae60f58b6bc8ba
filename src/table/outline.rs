//! Finds the title, the header and the body of a grid, and says so where that is ambiguous.

use itertools::Itertools;

use super::TableFile;
use super::grid::{Grid, commonest};
use super::number::{is_missing, is_number};
use crate::error::{Result, refuse, require};
use crate::story::charset::quoted;
use crate::wording::counted;

const SAMPLE: usize = 200;

/// The table as *series*, its columns or with `--by-row` its rows, each with a cell at every position.
pub struct Outline<'a> {
    grid: &'a Grid,
    by_row: bool,
    /// The first row below the title.
    top: usize,
    width: usize,
    has_header: bool,
    pub notices: Vec<String>,
}

fn is_text(cell: &str) -> bool {
    !is_missing(cell) && !is_number(cell)
}

impl<'a> Outline<'a> {
    pub fn find(grid: &'a Grid, source: &TableFile) -> Result<Self> {
        let sample = || 0..grid.rows().min(SAMPLE);
        let (usual, _) = commonest(sample().map(|row| grid.width(row)));
        let width = (0..grid.rows())
            .filter(|&row| grid.width(row) == usual)
            .map(|row| grid.filled_width(row))
            .max();
        let width = width.unwrap_or(0);
        let is_title = |&row: &usize| {
            let alone = grid.filled_width(row) == 1
                && (width > 1 || grid.line(row + 1) > grid.line(row) + 1);
            is_text(grid.cell(row, 0)) && (alone || grid.width(row) < width)
        };
        let titles = (0..grid.rows() - 1).take_while(is_title).count();
        let top = if source.skip.is_some() { 0 } else { titles };
        if let Some(row) = (top..grid.rows())
            .find(|&row| grid.width(row) < width || grid.filled_width(row) > width)
        {
            refuse!(
                Data,
                "line {} has {} where the others have {width}; fix that line, or use --skip for lines above the table",
                grid.line(row),
                counted(grid.width(row), "cell")
            );
        }
        let mut outline = Self {
            grid,
            by_row: source.by_row,
            top,
            width,
            has_header: false,
            notices: Vec::new(),
        };
        outline.has_header = source.header.map_or_else(|| outline.detect_header(), Ok)?;
        require!(
            outline.length() > 0,
            Data,
            "it has a header but no numbers; add at least one row"
        );
        if top > 0 {
            outline.check_title(source)?;
            outline
                .notices
                .push(format!("skipped a title of {}", counted(top, "line")));
        }
        if !outline.has_header && source.header.is_none() {
            outline.notices.push(
                "found no header, so the messages are X1, X2…; if there is one, pass --header yes"
                    .into(),
            );
        }
        Ok(outline)
    }

    /// A header has words above the numbers.
    fn detect_header(&self) -> Result<bool> {
        let below = 1..self.length().min(SAMPLE);
        let is_numeric = |&series: &usize| {
            let cells = || below.clone().map(|position| self.cell(series, position));
            cells().filter(|cell| is_number(cell)).count()
                >= cells().filter(|cell| is_text(cell)).count()
        };
        let numeric: Vec<usize> = (0..self.series()).filter(is_numeric).collect();
        let firsts = || numeric.iter().map(|&series| (series, self.cell(series, 0)));
        // A word above nothing but empty cells says little beside a number.
        let has_numbers = |series: usize| {
            below
                .clone()
                .any(|position| is_number(self.cell(series, position)))
        };
        let word = firsts()
            .find(|&(series, cell)| is_text(cell) && has_numbers(series))
            .map(|(_, cell)| cell);
        let numbers: Vec<&str> = firsts()
            .map(|(_, cell)| cell)
            .filter(|cell| is_number(cell))
            .collect();
        let first = if self.by_row {
            "the first column".into()
        } else {
            format!("line {}", self.grid.line(self.top))
        };
        if let (Some(word), Some(number)) = (word, numbers.first()) {
            let (word, number) = (quoted(word), quoted(number));
            refuse!(
                Data,
                "{first} has both {word} and {number}, so it may be a header or not; pass --header yes or no"
            );
        }
        let years = numbers.iter().map(|cell| {
            cell.parse::<u16>()
                .ok()
                .filter(|year| (1900..=2100).contains(year))
        });
        let counts_up = years
            .tuple_windows()
            .all(|(year, next)| year.is_some() && next == year.map(|year| year + 1));
        require!(
            numbers.len() < 2 || below.is_empty() || !counts_up,
            Data,
            "{first} counts years, so it may be a header or not; pass --header yes or no"
        );
        Ok(numbers.is_empty() && (0..self.series()).any(|series| is_text(self.cell(series, 0))))
    }

    /// With no header below it, what looks like a title may be a header or a row.
    fn check_title(&self, source: &TableFile) -> Result<()> {
        let (grid, last) = (self.grid, self.top - 1);
        let line = grid.line(last);
        if (self.has_header && !self.by_row) || grid.line(self.top) > line + 1 {
            return Ok(());
        }
        require!(
            !(grid.delimiter == b','
                && self.width == 2
                && grid.width(last) == 1
                && source.decimal.is_none()),
            Data,
            "line {line} may head one column with decimal commas, or be a title above two; pass --decimal comma or --skip {line}"
        );
        require!(
            grid.filled_width(last) == 1
                && (grid.width(last) < self.width || !is_text(grid.cell(self.top, 0))),
            Data,
            "line {line} does not fill the table's {} columns; fill it in, or pass --skip {line} if it is a title",
            self.width
        );
        Ok(())
    }

    pub fn uses_commas_or_one_column(&self) -> bool {
        matches!(self.grid.delimiter, b',' | 0)
    }

    pub fn noun(&self) -> &'static str {
        if self.by_row { "row" } else { "column" }
    }

    pub fn series(&self) -> usize {
        if self.by_row {
            self.grid.rows() - self.top
        } else {
            self.width
        }
    }

    pub fn length(&self) -> usize {
        (if self.by_row {
            self.width
        } else {
            self.grid.rows() - self.top
        }) - usize::from(self.has_header)
    }

    /// The row and column of a series' cell, with the header's at 0.
    #[inline]
    fn locate(&self, series: usize, index: usize) -> (usize, usize) {
        if self.by_row {
            (self.top + series, index)
        } else {
            (self.top + index, series)
        }
    }

    #[inline]
    pub fn cell(&self, series: usize, position: usize) -> &'a str {
        let (row, column) = self.locate(series, position + usize::from(self.has_header));
        self.grid.cell(row, column)
    }

    pub fn name(&self, series: usize) -> Option<String> {
        let (row, column) = self.locate(series, 0);
        Some(self.grid.cell(row, column).split_whitespace().join(" "))
            .filter(|name| self.has_header && !name.is_empty())
    }

    pub fn title(&self, series: usize) -> String {
        self.name(series)
            .unwrap_or_else(|| format!("{} {}", self.noun(), series + 1))
    }

    /// `row 4, column 2 ("age") has "abc"`. Rows are counted as the file's lines.
    pub fn describe(&self, series: usize, position: usize) -> String {
        let (row, column) = self.locate(series, position + usize::from(self.has_header));
        let name = self
            .name(series)
            .map(|name| format!(" ({})", quoted(&name)))
            .unwrap_or_default();
        format!(
            "row {}, column {}{name} has {}",
            self.grid.line(row),
            column + 1,
            quoted(self.cell(series, position))
        )
    }
}
