//! A demand's rows from a file of weights: a table with features along one side and outputs along
//! the other, as pandas and R save a matrix.

use std::path::Path;

use itertools::Itertools;

use super::build::{Contents, Draft};
use super::catalogue::Catalogue;
use super::lookup::{Lookup, folded};
use super::rows::{DecimalRow, DecimalRows};
use crate::engine::algebra::field::MAX_MODULUS;
use crate::engine::algebra::{Field, Matrix};
use crate::engine::error::{Result, Subject, refuse, require};
use crate::engine::progress::Progress;
use crate::engine::protocol::limits::MAX_COEFFICIENTS;
use crate::engine::protocol::problem::demand::dependent_row;
use crate::engine::protocol::problem::demand_text::{Decimal, Mention};
use crate::engine::wording::{count, list};
use crate::files::errors;
use crate::files::read::{MEBIBYTE, Text, read_table};
use crate::table::reading::header::{Heading, tidy};
use crate::table::source::{Conventions, TableFile, UnnamedColumn};
use crate::text::charset::quoted;

const MAX_BYTES: u64 = 128 * MEBIBYTE;
const CONSTANTS: [&str; 3] = ["intercept", "(intercept)", "const"];

/// A file of weights, read as a table with the text of every cell.
struct WeightsFile<'a> {
    contents: Contents,
    lookup: &'a Lookup<'a>,
}

/// The names along one side of the file, each with its row or column. A name may be empty.
type Side = Vec<(usize, String)>;

/// A message of the table reader. Its options are for the data, so other advice replaces them.
fn without_options(message: &str) -> String {
    match message.split_once("; ") {
        Some((cause, cure)) if cure.contains("--") => {
            format!(
                "{cause}; weights are best saved as plain CSV: names, commas and decimal points"
            )
        }
        _ => message.into(),
    }
}

impl DecimalRows {
    pub fn read_weights(path: &Path, catalogue: &Catalogue, progress: &Progress) -> Result<Self> {
        let text = read_table(Some(path), MAX_BYTES)
            .map_err(|error| Subject::Demand.error(without_options(&error.to_string())))?;
        let mut rows = Self::parse_weights(&text, catalogue, progress)
            .map_err(|error| errors::about(path, error))?;
        for notice in &mut rows.notices {
            *notice = format!("{}: {}", path.display(), without_options(notice));
        }
        Ok(rows)
    }

    pub fn parse_weights(text: &Text, catalogue: &Catalogue, progress: &Progress) -> Result<Self> {
        let lookup = &Lookup::new(catalogue);
        let read = |header: bool| {
            let source = TableFile {
                header: Some(header),
                unnamed: Some(UnnamedColumn::First),
                ..TableFile::default()
            };
            let all = |headings: &[Heading]| Ok((0..headings.len()).collect());
            let contents = Contents::read(text, &source, Conventions::Current, all, progress)
                .map_err(|error| error.subject().error(without_options(&error.to_string())))?;
            Ok(WeightsFile { contents, lookup })
        };
        match read(true) {
            Ok(file) if file.starts_with_a_feature() => read(false),
            Err(error) => read(false).or(Err(error)),
            file => file,
        }?
        .rows()
    }
}

impl WeightsFile<'_> {
    fn heading(&self, column: usize) -> &str {
        self.contents.headings[column].name.as_deref().unwrap_or("")
    }

    fn numbers(&self, column: usize) -> Option<&Draft> {
        self.contents
            .drafts
            .iter()
            .find(|it| it.place == column + 1)
    }

    fn is_constant(&self, name: &str) -> bool {
        CONSTANTS.contains(&&*folded(name)) && !self.lookup.has(name)
    }

    fn is_feature(&self, name: &str) -> bool {
        self.lookup.has(name) || self.is_constant(name)
    }

    /// The column that names the rows: one that lists features, or else text, or else an index.
    fn name_column(&self) -> Option<usize> {
        let is_text = |column: usize| self.numbers(column).is_none();
        let is_free = |column: usize| !self.is_feature(self.heading(column));
        let columns = || 0..self.contents.headings.len();
        let lists_features = |&column: &usize| {
            let mut cells = self.contents.kept[column].cells.iter();
            (is_text(column) || column == 0 && is_free(0)) && cells.any(|it| self.is_feature(it))
        };
        (columns().find(lists_features))
            .or_else(|| columns().find(|&column| is_text(column) && is_free(column)))
            .or(self.heading(0).is_empty().then_some(0))
    }

    /// Whether the first line is no header, but the first of a list of features with their weights.
    fn starts_with_a_feature(&self) -> bool {
        self.name_column()
            .is_some_and(|column| self.is_feature(self.heading(column)))
    }

    /// The names in the header and those down the side. An index and blank columns are left out.
    fn sides(&self) -> [Side; 2] {
        let (names, kept) = (self.name_column(), &self.contents.kept);
        let has_weights = |&column: &usize| {
            let is_filled = column > 0 && kept[column].cells.iter().any(|it| !it.is_empty());
            Some(column) != names && (is_filled || !self.heading(column).is_empty())
        };
        let columns = (0..kept.len()).filter(has_weights);
        let name = |row: usize| names.and_then(|column| tidy(kept[column].cells.get(row)));
        let rows = (0..self.contents.rows).map(|row| (row, name(row).unwrap_or_default()));
        [
            columns.map(|it| (it, self.heading(it).into())).collect(),
            rows.collect(),
        ]
    }

    /// Whether the features are in the header, and not down the side.
    fn has_features_across(&self, sides: &[Side; 2]) -> Result<bool> {
        let first = |is_wanted: fn(&Self, &str) -> bool| {
            sides
                .each_ref()
                .map(|side| side.iter().find(|(_, name)| is_wanted(self, name)))
        };
        match (first(Self::is_feature), first(Self::is_constant)) {
            ([None, None], _) => refuse!(
                Demand,
                "it names no column of the table; put the features' names in its first line, as pandas.DataFrame(weights, columns=names).to_csv(FILE) does"
            ),
            ([across @ None, _] | [across, None], _) => Ok(across.is_some()),
            (_, [across, down]) if across.is_some() != down.is_some() => Ok(across.is_some()),
            ([Some((_, across)), Some((_, down))], _) => refuse!(
                Demand,
                "it can be read either way, as {} in its header and {} down its side both name features; give the outputs names that the table does not have",
                quoted(across),
                quoted(down)
            ),
        }
    }

    /// The weight in a row of a column, or the cause and cure if the cell has none.
    fn weight(
        &self,
        numbers: Option<&Draft>,
        column: usize,
        row: usize,
    ) -> Result<Decimal, String> {
        let text = self.contents.kept[column].cells.get(row);
        let Some(number) = numbers.and_then(|it| it.series.number(row)) else {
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
            digits: (power.and_then(|it| it.checked_mul(digits)))
                .ok_or("is too large; scale it down")?,
            places: exponent.min(0).unsigned_abs(),
        })
    }

    fn rows(self) -> Result<DecimalRows> {
        let sides = self.sides();
        let is_across = self.has_features_across(&sides)?;
        let (features, outputs) = (
            &sides[usize::from(!is_across)],
            &sides[usize::from(is_across)],
        );
        require!(
            features.len() * outputs.len() <= MAX_COEFFICIENTS,
            Demand,
            "it has more than {} weights, which is the limit; keep fewer",
            count(MAX_COEFFICIENTS)
        );
        if let Some(fault) = self.contents.drafts.iter().find_map(|it| it.fault.as_ref()) {
            refuse!(Demand, "{}", without_options(fault));
        }
        // Each feature's message, or `None` for the constant.
        let message = |(_, name): &(usize, String)| match self.is_constant(name) {
            true => Ok(None),
            false => self.lookup.find(&Mention::new(name)).map(Some),
        };
        let messages: Vec<Option<usize>> = features.iter().map(message).try_collect()?;
        if let Some(((_, name), _)) = features
            .iter()
            .zip(&messages)
            .duplicates_by(|it| it.1)
            .next()
        {
            refuse!(
                Demand,
                "{} is listed twice; keep one, or add them up",
                quoted(name)
            );
        }
        let numbers: Vec<Option<&Draft>> = (0..self.contents.kept.len())
            .map(|it| self.numbers(it))
            .collect();
        let read = |(place, (output, name)): (usize, &(usize, String))| {
            let mut row = DecimalRow {
                name: tidy(name).unwrap_or_else(|| format!("Z{}", place + 1)),
                terms: Vec::new(),
                constant: Decimal::default(),
            };
            for ((feature, name), message) in features.iter().zip(&messages) {
                let [column, line] = if is_across {
                    [*feature, *output]
                } else {
                    [*output, *feature]
                };
                let weight = self
                    .weight(numbers[column], column, line)
                    .map_err(|cause| {
                        let (name, output) = (quoted(name), quoted(&row.name));
                        Subject::Demand.error(format!("the weight of {name} in {output} {cause}"))
                    })?;
                match *message {
                    None => row.constant = weight,
                    Some(message) => row
                        .terms
                        .extend((weight.digits != 0).then_some((message, weight))),
                }
            }
            require!(
                !row.terms.is_empty(),
                Demand,
                "every weight of {} is 0; remove that output",
                quoted(&row.name)
            );
            Ok(row)
        };
        let rows: Vec<DecimalRow> = outputs.iter().enumerate().map(read).try_collect()?;
        check_independent(&rows)?;
        Ok(DecimalRows {
            rows,
            may_round: true,
            notices: self.contents.notices,
        })
    }
}

/// Refuses outputs whose exact weights are dependent, which rounding might hide.
fn check_independent(rows: &[DecimalRow]) -> Result<()> {
    let field = Field::new(MAX_MODULUS)?;
    let members = rows.iter().flat_map(|row| &row.terms).map(|term| term.0);
    let members: Vec<usize> = members.sorted().dedup().collect();
    // More rows than members are dependent, and the first D + 1 show where.
    let mut matrix = Matrix::zero(rows.len().min(members.len() + 1), members.len());
    let tenth = field.inverse(10);
    for (place, row) in rows.iter().enumerate().take(matrix.height()) {
        for &(message, Decimal { digits, places }) in &row.terms {
            matrix[place][members.partition_point(|&it| it < message)] =
                field.mul(field.symbol(digits), field.pow(tenth, places.into()));
        }
    }
    match dependent_row(field, &matrix) {
        Some((row, sources)) => refuse!(
            Demand,
            "the outputs are dependent: {} follows from {}; remove it, and work it out from the result",
            quoted(&rows[row].name),
            list(sources.iter().map(|&it| quoted(&rows[it].name)), ", ", 8)
        ),
        None => Ok(()),
    }
}
