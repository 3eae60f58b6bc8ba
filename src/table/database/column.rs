//! Sorts a table's series into messages and text, and says what is wrong with a cell.

use itertools::Itertools;

use super::catalogue::TextColumn;
use super::lookup::shell_word;
use crate::engine::error::{Result, require};
use crate::engine::protocol::limits::MAX_MESSAGES;
use crate::engine::wording::count;
use crate::files::pasted;
use crate::table::reading::cell_parser::suffix;
use crate::table::reading::decimal_marks::MarkChoice;
use crate::table::reading::header::Heading;
use crate::table::reading::layout::TableLayout;
use crate::table::reading::number::{Flaw, MAX_DIGITS, MAX_EXPONENT};
use crate::table::reading::series::{CellSummary, ExampleCell, Series};
use crate::table::source::{Conventions, DecimalMark, TableFile};
use crate::text::charset::quoted;

/// A series' name and summary, from which its errors and notices are worded.
pub struct Described<'a> {
    pub name: Option<&'a str>,
    pub summary: &'a CellSummary,
    /// The headings of all the table's series.
    pub headings: &'a [Heading],
}

impl Described<'_> {
    /// Describes a cell, as in `row 4, column 2 ("age") has "abc"`. Rows are the file's lines.
    fn cell(&self, cell: &ExampleCell) -> String {
        let name = self.name.map(|name| format!(" ({})", quoted(name)));
        format!(
            "row {}, column {}{} has {}",
            cell.line,
            cell.column + 1,
            name.unwrap_or_default(),
            quoted(&cell.text)
        )
    }

    /// A cell that is not a number, and how to mend it. `--missing` is never advised for a cell
    /// that holds a value, nor for a word of the header.
    fn text(&self) -> Option<(&ExampleCell, String)> {
        let summary = self.summary;
        let cell = summary
            .first_suffixed
            .as_ref()
            .or(summary.first_text.as_ref())?;
        let marked = |other: &ExampleCell| {
            let mut names = self
                .headings
                .iter()
                .flat_map(|it| it.name.iter().chain(&it.aliases));
            if names.any(|name| name.to_lowercase() == other.text.to_lowercase()) {
                return Some("take out what repeats the header there".into());
            }
            let word = shell_word(&other.text)?;
            Some(format!(
                "pass --missing {word} if that marks a missing value"
            ))
        };
        let cure = match (suffix(&cell.text), pasted::unseen(&cell.text)) {
            (Some(letters), _) => {
                let also = summary.first_text.as_ref().and_then(marked);
                let also = also.map(|also| format!(", and {also}")).unwrap_or_default();
                format!(
                    "take marks such as {} off the numbers{also}",
                    quoted(letters)
                )
            }
            (_, Some(cause)) => cause,
            _ => format!(
                "correct it, or {}",
                marked(cell).unwrap_or("write NA".into())
            ),
        };
        Some((cell, cure))
    }

    /// Why no demand can use this numeric series, or `None` if it is sound.
    pub fn fault(&self, mark_choice: &MarkChoice) -> Option<String> {
        let text = self
            .text()
            .map(|(cell, cure)| (cell, format!("is not a number; {cure}")));
        let flawed = self.summary.flawed.as_ref().map(|(cell, flaw)| {
            (cell, match flaw {
                Flaw::NotANumber => "has the other decimal mark; use one mark throughout".into(),
                Flaw::TooLong => format!(
                    "has more than {MAX_DIGITS} digits or an exponent past {MAX_EXPONENT}; round it"
                ),
            })
        });
        let (cell, problem) = match *mark_choice {
            MarkChoice::Ambiguous(cell) => (
                cell,
                "is ambiguous: a decimal, or thousands; pass --decimal point or --decimal comma"
                    .into(),
            ),
            _ => text
                .into_iter()
                .chain(flawed)
                .min_by_key(|(cell, _)| (cell.line, cell.column))?,
        };
        Some(format!("{}, which {problem}", self.cell(cell)))
    }

    /// What the user should know about how a numeric series was read.
    pub fn doubts(&self, mark_choice: &MarkChoice, title: &str) -> impl Iterator<Item = String> {
        let name = |mark: DecimalMark| match mark {
            DecimalMark::Point => "point",
            DecimalMark::Comma => "comma",
        };
        let mark = match *mark_choice {
            MarkChoice::Borrowed(mark, cell) => Some(format!(
                "{}, which was read as thousands; if it is a decimal, pass --decimal {}",
                self.cell(cell),
                name(mark.other())
            )),
            MarkChoice::Contrary(mark) => Some(format!(
                "{title} can only be read with a decimal {}, so it was",
                name(mark)
            )),
            _ => None,
        };
        let currencies = self.summary.currencies.iter().collect_tuple();
        let currencies = currencies.map(|(first, second)| {
            format!("{title} has both {first} and {second}; nothing was converted")
        });
        mark.into_iter().chain(currencies)
    }
}

/// Sorts the series into messages, as indices into `all` in message order, and text columns.
///
/// The plainly numeric ones come first, and those of True and False last, so X1, X2… mean the same
/// under any conventions.
pub fn classify(
    all: &[Series],
    layout: &TableLayout,
    source: &TableFile,
    conventions: Conventions,
) -> Result<(Vec<usize>, Vec<TextColumn>)> {
    let (mut numeric, mut texts): (Vec<usize>, Vec<TextColumn>) = (Vec::new(), Vec::new());
    let mut example = None;
    for (index, Series { summary, .. }) in all.iter().enumerate().skip(layout.has_row_names.into())
    {
        let name = layout.headings[index].name.as_deref();
        if summary.is_numeric() {
            numeric.extend((summary.numbers > 0 || name.is_some()).then_some(index));
            continue;
        }
        if conventions == Conventions::Current && summary.is_boolean() {
            numeric.push(index);
            continue;
        }
        let title = name.map_or_else(|| format!("{} {}", source.noun(), index + 1), String::from);
        let series = Described {
            name,
            summary,
            headings: &layout.headings,
        };
        let refusal = match series.text() {
            _ if summary.is_boolean() => {
                "has True and False; set format = 5 in the scenario, which reads them as 1 and 0"
                    .into()
            }
            Some((cell, cure)) => {
                let described = series.cell(cell);
                let cure = match summary.numbers {
                    0 => String::new(),
                    _ => format!(", or {cure}"),
                };
                let refusal = format!(
                    "is mostly text ({described}); use a numeric {}{cure}",
                    source.noun()
                );
                example.get_or_insert(format!(" ({described})"));
                refusal
            }
            None => format!("has only missing values; use a numeric {}", source.noun()),
        };
        texts.push(TextColumn {
            refusal: format!("{} {refusal}", quoted(&title)),
            name: title,
        });
    }
    require!(
        numeric.len() <= MAX_MESSAGES,
        Data,
        "it has more than {} numeric {}s, the most messages there can be; keep fewer, or change --by-row",
        count(MAX_MESSAGES),
        source.noun()
    );
    require!(
        numeric
            .iter()
            .any(|&index| all[index].summary.numbers + all[index].summary.booleans > 0)
            || (!numeric.is_empty() && texts.is_empty()),
        Data,
        "no {} is numeric{}; save it as CSV with plain numbers, or name what parts its cells with --delimiter",
        source.noun(),
        example.unwrap_or_default()
    );
    numeric.sort_by_key(|&index| {
        let summary = &all[index].summary;
        (summary.is_boolean(), !summary.is_plainly_numeric())
    });
    Ok((numeric, texts))
}
