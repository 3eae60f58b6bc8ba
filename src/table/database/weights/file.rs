//! A file of weights as cells: which are names, and which are numbers.

use super::headings::{is_remark, is_weight};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::demand_text::Decimal;
use crate::files::read::Text;
use crate::table::database::build::{Contents, Draft};
use crate::table::database::labels::Texts;
use crate::table::database::lookup::{Lookup, folded};
use crate::table::reading::header::Heading;
use crate::table::source::{Conventions, DecimalMark, TableFile, UnnamedColumn};
use crate::text::charset::quoted;

const CONSTANTS: [&str; 3] = ["intercept", "(intercept)", "const"];

/// A file of weights, read as a table with the text of every cell.
pub struct WeightsFile<'a> {
    pub contents: Contents,
    pub lookup: &'a Lookup<'a>,
    /// The rules of the scenario, since a stored one reads its weights as it always did.
    pub conventions: Conventions,
    /// For each column, the index of its numbers among the drafts, or `None` if it is text.
    drafts: Vec<Option<usize>>,
}

/// A message of the table reader. Its options are for the data, so other advice replaces them.
pub fn without_options(message: &str) -> String {
    match message.split_once("; ") {
        Some((cause, cure)) if cure.contains("--") => {
            format!(
                "{cause}; weights are best saved as plain CSV: names, commas and decimal points"
            )
        }
        _ => message.into(),
    }
}

/// Reads every cell. If the file's numbers have no comma, a point in them is a decimal point, even
/// in a weight such as 1.125, which in a table might be thousands.
fn read_cells(text: &Text, header: bool, progress: &Progress) -> Result<Contents> {
    let read = |decimal: Option<DecimalMark>| {
        let source = TableFile {
            header: Some(header),
            unnamed: Some(UnnamedColumn::First),
            decimal,
            ..TableFile::default()
        };
        let all = |headings: &[Heading]| Ok((0..headings.len()).collect());
        Contents::read(text, &source, Conventions::Second, all, progress)
            .map_err(|error| error.subject().error(without_options(&error.to_string())))
    };
    let contents = read(None)?;
    let has_comma = |draft: &Draft| {
        contents.kept[draft.place - 1]
            .cells
            .iter()
            .any(|cell| cell.contains(','))
    };
    let drafts = || contents.drafts.iter();
    match drafts().any(|draft| draft.fault.is_some()) && !drafts().any(has_comma) {
        true => read(Some(DecimalMark::Point)),
        false => Ok(contents),
    }
}

impl<'a> WeightsFile<'a> {
    pub fn parse(
        text: &Text,
        lookup: &'a Lookup<'a>,
        conventions: Conventions,
        progress: &Progress,
    ) -> Result<Self> {
        let read = |header: bool| {
            let contents = read_cells(text, header, progress)?;
            let mut drafts = vec![None; contents.headings.len()];
            for (index, draft) in contents.drafts.iter().enumerate() {
                drafts[draft.place - 1] = Some(index);
            }
            Ok(Self {
                contents,
                lookup,
                conventions,
                drafts,
            })
        };
        match read(true) {
            Ok(file) if file.starts_with_a_feature() => read(false),
            Err(error) => read(false).or(Err(error)),
            file => file,
        }
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.contents.headings.len()
    }

    /// A column's heading, which may be empty. `numpy.savetxt` puts a `#` before the first.
    pub fn heading(&self, column: usize) -> &str {
        let heading = self.contents.headings[column].name.as_deref().unwrap_or("");
        match heading.strip_prefix('#') {
            Some(rest) if column == 0 && !self.is_feature(heading) => rest.trim(),
            _ => heading,
        }
    }

    pub fn cells(&self, column: usize) -> &Texts {
        &self.contents.kept[column].cells
    }

    pub fn numbers(&self, column: usize) -> Option<&Draft> {
        self.drafts[column].map(|index| &self.contents.drafts[index])
    }

    pub fn is_text(&self, column: usize) -> bool {
        self.drafts[column].is_none()
    }

    pub fn is_constant(&self, name: &str) -> bool {
        CONSTANTS.contains(&&*folded(name)) && !self.lookup.has(name)
    }

    pub fn is_feature(&self, name: &str) -> bool {
        self.lookup.has(name) || self.is_constant(name)
    }

    /// The column that names the rows: one that lists features, or else text, or else an index.
    pub fn name_column(&self) -> Option<usize> {
        let is_free = |column: usize| !self.is_feature(self.heading(column));
        let lists_features = |&column: &usize| {
            (self.is_text(column) || column == 0 && is_free(0))
                && self.cells(column).iter().any(|cell| self.is_feature(cell))
        };
        // A column of alleles has letters such as A, which may happen to name features.
        let listing = self.columns().filter(lists_features);
        (listing.min_by_key(|&column| is_remark(self.heading(column))))
            .or_else(|| {
                self.columns()
                    .find(|&column| self.is_text(column) && is_free(column))
            })
            .or(self.heading(0).is_empty().then_some(0))
    }

    /// Whether the first line is no header, but the first of a list of features with their weights.
    fn starts_with_a_feature(&self) -> bool {
        let has_numbers = |names: usize| {
            let mut others = self.columns().filter(|&column| column != names);
            others.all(|column| self.heading(column).parse::<f64>().is_ok())
        };
        let is_numbered =
            |names: usize| self.lookup.is_by_position(self.heading(names)) && has_numbers(names);
        self.name_column()
            .is_some_and(|column| self.is_feature(self.heading(column)) || is_numbered(column))
            && !self
                .columns()
                .any(|column| !self.is_text(column) && is_weight(self.heading(column)))
    }

    /// The weight in a row of a column, or the cause and cure if the cell has none.
    pub fn weight(&self, column: usize, row: usize) -> Result<Decimal, String> {
        let text = self.contents.kept[column].cells.get(row);
        let Some(number) = self
            .numbers(column)
            .and_then(|draft| draft.series.number(row))
        else {
            return Err(match text.trim() {
                "" => "is empty; write 0 if it is not used".into(),
                _ => format!("is {}; write a number", quoted(text)),
            });
        };
        let (mut digits, mut exponent) = (number.digits, number.exponent);
        while exponent < 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let power = 10i128.checked_pow(exponent.max(0) as u32);
        Ok(Decimal {
            digits: (power.and_then(|power| power.checked_mul(digits)))
                .ok_or("is too large; scale it down")?,
            places: exponent.min(0).unsigned_abs(),
        })
    }
}
