//! Tells a header from the data below it, and names the series.

use itertools::Itertools;

use super::cell_parser::{CellParser, DASHES, is_usual_mark};
use super::sample::{SAMPLE_ROWS, SampleRow};
use crate::engine::error::{Result, refuse};
use crate::text::charset::quoted;

/// The most rows in a header.
pub const MAX_DEPTH: usize = 4;

/// What a series is called.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub name: Option<String>,
    /// The other names that a header of several rows gives the series.
    pub aliases: Vec<String>,
}

/// The first rows below the title, read as *series*: columns, or with `--by-row` rows.
pub struct HeaderSample<'a> {
    pub rows: &'a [SampleRow<'a>],
    /// The number of series, and of cells in each.
    pub series: usize,
    pub length: usize,
    pub by_row: bool,
    pub parser: CellParser<'a>,
}

fn year(cell: &str) -> Option<i32> {
    cell.parse()
        .ok()
        .filter(|year| (1900..=2100).contains(year))
}

pub fn tidy(name: &str) -> Option<String> {
    Some(name.split_whitespace().join(" ")).filter(|name| !name.is_empty())
}

impl HeaderSample<'_> {
    fn cell(&self, series: usize, position: usize) -> &str {
        match self.by_row {
            true => self.rows[series].cell(position),
            false => self.rows[position].cell(series),
        }
    }

    fn cells_from(&self, series: usize, first: usize) -> impl Iterator<Item = &str> {
        (first..self.length.min(SAMPLE_ROWS)).map(move |position| self.cell(series, position))
    }

    /// Counts the numbers and the words in a series, from position `first` on.
    fn count_kinds(&self, series: usize, first: usize) -> (usize, usize) {
        let filled = self.cells_from(series, first);
        let filled = filled.filter(|cell| !self.parser.is_missing(cell));
        filled.fold((0, 0), |(numbers, words), cell| {
            match self.parser.is_number(cell) {
                true => (numbers + 1, words),
                false => (numbers, words + 1),
            }
        })
    }

    /// The series that are mostly numbers from position `first` on.
    pub fn numeric(&self, first: usize) -> Vec<usize> {
        let is_numeric = |&series: &usize| {
            let (numbers, words) = self.count_kinds(series, first);
            numbers >= words.max(1)
        };
        (0..self.series).filter(is_numeric).collect()
    }

    /// Whether the first position is a header: words, or years, above the numbers.
    pub fn has_header(&self, notices: &mut Vec<String>) -> Result<bool> {
        let parser = self.parser;
        let first = match self.by_row {
            true => "the first column".into(),
            false => format!("line {}", self.rows[0].line),
        };
        let ask = |reason: String| -> Result<bool> {
            refuse!(
                Data,
                "{first} {reason}, so it may be a header or not; pass --header yes or no"
            )
        };
        // The top cell of each series that is not text, and whether there are numbers below it.
        let tops = (0..self.series).filter_map(|series| {
            let (numbers, words) = self.count_kinds(series, 1);
            (numbers >= words).then(|| (series, self.cell(series, 0), numbers > 0))
        });
        let tops: Vec<(usize, &str, bool)> = tops.collect();
        let word = tops
            .iter()
            .find(|&&(_, cell, has_numbers)| has_numbers && parser.is_text(cell));
        let numbered = tops.iter().filter(|top| parser.is_number(top.1));
        let (numbered, numbers): (Vec<usize>, Vec<&str>) =
            numbered.map(|&(series, cell, _)| (series, cell)).unzip();
        let years: Option<Vec<i32>> = numbers.iter().map(|cell| year(cell)).collect();
        let years = years.filter(|years| years.len() > 1 && self.length > 1);
        let steps = years.iter().flatten().tuple_windows();
        let steps: Vec<i32> = steps.map(|(year, next)| next - year).collect();
        let counts_years = !steps.is_empty() && steps.iter().all(|&step| step == 1);
        let in_order = steps.iter().map(|step| step.signum()).all_equal_value();
        if parser.has_later_rules()
            && in_order.is_ok_and(|direction| direction != 0)
            && self.stands_out(&numbered, counts_years)
        {
            notices.push(format!(
                "read {first} as a header of years; if it is data, pass --header no"
            ));
            return Ok(true);
        }
        if let (Some((_, word, _)), Some(number)) = (word, numbers.first()) {
            if let Some(SampleRow { line, .. }) = self.lower_header() {
                refuse!(
                    Data,
                    "{first} may start a header of several rows; pass --skip {} to take line {line} as the header",
                    line - 1
                );
            }
            return ask(format!("has both {} and {}", quoted(word), quoted(number)));
        }
        if counts_years {
            return ask("counts years".into());
        }
        let all_tops = || (0..self.series).map(|series| self.cell(series, 0));
        let is_word = |cell: &str| parser.is_text(cell) && !parser.is_truth_value(cell);
        let has_words = numbers.is_empty() && all_tops().any(is_word);
        let only_marks = !tops.is_empty() && tops.iter().all(|top| parser.is_missing(top.1));
        let in_doubt = match parser.has_later_rules() {
            true => only_marks && tops.iter().any(|top| top.2),
            false => all_tops().all(is_usual_mark),
        };
        match has_words && in_doubt {
            true => ask("has only missing values beside the numbers".into()),
            false => Ok(has_words),
        }
    }

    /// Finds a row below the first that has a word above every column of numbers.
    fn lower_header(&self) -> Option<&SampleRow<'_>> {
        let is_header = |&row: &usize| {
            let numeric = self.numeric(row + 1);
            let is_named = |&series: &usize| self.parser.is_text(self.cell(series, row));
            !self.by_row && !numeric.is_empty() && numeric.iter().all(is_named)
        };
        let row = (1..self.length.min(MAX_DEPTH)).rfind(is_header)?;
        Some(&self.rows[row])
    }

    /// Whether a row has a dash above every column of numbers, as a row of units may.
    pub fn has_only_dashes(&self, row: usize) -> bool {
        let numeric = self.numeric(row + 1);
        let is_dash = |&series: &usize| DASHES.contains(&self.cell(series, row));
        !numeric.is_empty() && numeric.iter().all(is_dash)
    }

    /// Whether the numbers below a row of years are unlike them. Years with gaps must differ more.
    fn stands_out(&self, series: &[usize], consecutive: bool) -> bool {
        let below = series.iter().flat_map(|&series| self.cells_from(series, 1));
        let (alike, unlike): (Vec<&str>, Vec<&str>) = below
            .filter(|cell| self.parser.is_number(cell))
            .partition(|cell| match consecutive {
                true => year(cell).is_some(),
                false => cell.parse().is_ok_and(|it: f64| (1e3..4e3).contains(&it)),
            });
        unlike.len() > alike.len() * if consecutive { 1 } else { 9 }
    }

    /// Whether a row labels the numbers below it, as a row of units does. A word that comes again
    /// further down, or a lone word in a row that is otherwise data, is a bad cell instead.
    pub fn is_labels(&self, row: usize) -> bool {
        let parser = self.parser;
        let Some(first) = (row..self.rows.len()).find(|&row| self.rows[row].has_number(parser))
        else {
            return false;
        };
        if first == row || first > MAX_DEPTH {
            return false;
        }
        let labels = self.numeric(first).into_iter();
        let labels: Vec<(usize, &str)> = labels
            .map(|series| (series, self.cell(series, row)))
            .filter(|(_, cell)| parser.is_text(cell))
            .collect();
        let recurs =
            |&(series, label): &(usize, &str)| self.cells_from(series, first).contains(&label);
        let words = self.rows[row].texts().filter(|it| parser.is_text(it));
        let is_wordless = |(_, label): &(usize, &str)| {
            !label.contains(|next: char| next.is_alphabetic() || "%$€£°".contains(next))
        };
        match labels[..] {
            _ if labels.iter().any(recurs) || labels.iter().all(is_wordless) => false,
            [(_, label)] => words.count() == 1 || label.starts_with(['(', '[']),
            _ => true,
        }
    }

    /// The number of rows in the header, given that the first row is one of them.
    pub fn depth(&self) -> usize {
        let further = (1..MAX_DEPTH).take_while(|&row| self.is_labels(row));
        1 + further.count()
    }

    /// Names each series from a header of `depth` rows. The first row that tells all numeric
    /// columns apart gives the names; if none does, the rows' words are joined.
    pub fn headings(&self, depth: usize) -> Vec<Heading> {
        let numeric = (depth > 1).then(|| self.numeric(depth));
        let tells_apart = |&row: &usize| {
            let mut names = numeric
                .iter()
                .flatten()
                .map(|&series| self.cell(series, row));
            names.clone().all(|name| self.parser.is_text(name)) && names.all_unique()
        };
        let naming_row = (0..depth).find(tells_apart);
        // A group's name stands only above its first column.
        let mut groups = vec![""; depth];
        let heading = |series: usize| {
            for (row, group) in groups.iter_mut().enumerate() {
                let cell = self.cell(series, row);
                if !cell.is_empty() || row + 1 == depth || naming_row == Some(row) {
                    *group = cell;
                }
            }
            let own = (0..depth).filter_map(|row| tidy(self.cell(series, row)));
            let joined = tidy(&groups.join(" "));
            let name = naming_row.and_then(|row| tidy(self.cell(series, row)));
            let name = name.or(joined.clone());
            let others = own.chain(joined).filter(|it| Some(it) != name.as_ref());
            Heading {
                aliases: others.unique().collect(),
                name,
            }
        };
        (0..self.series).map(heading).collect()
    }
}
