//! Settles each series' decimal mark.

use itertools::Itertools;

use super::layout::TableLayout;
use super::series::{CellSummary, ExampleCell};
use crate::table::source::DecimalMark::{self, Comma, Point};
use crate::table::source::Delimiter;

/// How a series' decimal mark was settled.
pub enum MarkChoice<'a> {
    Sure(DecimalMark),
    /// A mark that only other series show. With it, this cell's separator groups thousands.
    Borrowed(DecimalMark, &'a ExampleCell),
    /// The mark that the series plainly has, although the user named the other.
    Contrary(DecimalMark),
    Ambiguous(&'a ExampleCell),
}

impl MarkChoice<'_> {
    pub fn mark(&self) -> Option<DecimalMark> {
        match *self {
            Self::Sure(mark) | Self::Borrowed(mark, _) | Self::Contrary(mark) => Some(mark),
            Self::Ambiguous(_) => None,
        }
    }
}

/// The decimal mark to try first. A wrong guess costs a second reading, and changes no result.
pub fn guess(layout: &TableLayout) -> DecimalMark {
    let cells = || layout.sample.iter().flat_map(|row| row.texts()).take(4096);
    let reading = |mark: DecimalMark| {
        let reads = |cell: &&str| layout.form.parser.amount(cell).value(mark).is_ok();
        cells().filter(reads).count()
    };
    if reading(Comma) > reading(Point) {
        Comma
    } else {
        Point
    }
}

fn own_mark(summary: &CellSummary) -> Option<DecimalMark> {
    let [points, commas] = summary.showing;
    (points + commas > 0).then_some(if points >= commas { Point } else { Comma })
}

/// Whether the two decimal marks read any of the series' cells differently.
pub fn matters(summary: &CellSummary) -> bool {
    own_mark(summary).is_some() || summary.ambiguous.iter().any(Option::is_some)
}

/// What the whole file says about its decimal mark.
pub struct MarkEvidence {
    stated: Option<DecimalMark>,
    /// The mark of every series that shows one, if they agree.
    shared: Option<DecimalMark>,
    /// Whether some cell has the shared mark and also groups its thousands, as `1,200.50` does.
    shows_grouping: bool,
    delimiter: Delimiter,
    is_strict: bool,
}

impl MarkEvidence {
    pub fn new(
        summaries: &[&CellSummary],
        stated: Option<DecimalMark>,
        layout: &TableLayout,
    ) -> Self {
        let marks = summaries.iter().copied().filter_map(own_mark);
        let shared = { marks }.all_equal_value().ok();
        let groups = |mark: DecimalMark| summaries.iter().any(|it| it.grouping[mark as usize]);
        Self {
            stated,
            shared,
            shows_grouping: shared.is_some_and(groups),
            delimiter: layout.body.delimiter,
            is_strict: layout.form.parser.has_later_rules(),
        }
    }

    pub fn rule<'a>(&self, summary: &'a CellSummary) -> MarkChoice<'a> {
        let ambiguous = summary.ambiguous.iter().flatten();
        let first = ambiguous.min_by_key(|cell| (cell.line, cell.column));
        let written_with = |mark: DecimalMark| summary.ambiguous[mark as usize].as_ref();
        let first = match (self.stated, own_mark(summary), first) {
            (Some(stated), Some(own), None) if summary.showing[stated as usize] == 0 => {
                return MarkChoice::Contrary(own);
            }
            (Some(mark), ..) | (_, Some(mark), _) => return MarkChoice::Sure(mark),
            (None, None, None) => return MarkChoice::Sure(Point),
            (None, None, Some(first)) => first,
        };
        let Some(mark) = self.shared else {
            let points_are_usual = matches!(self.delimiter, Delimiter::COMMA | Delimiter::Absent)
                || self.delimiter == Delimiter::Spaces;
            return match written_with(Comma) {
                None if points_are_usual => MarkChoice::Sure(Point),
                _ => MarkChoice::Ambiguous(first),
            };
        };
        // Semicolons go with decimal commas, so a point in another column proves little there.
        let is_usual = mark == Point && self.delimiter != Delimiter::SEMICOLON;
        match written_with(mark.other()).filter(|_| !self.shows_grouping) {
            None => MarkChoice::Sure(mark),
            Some(cell) if is_usual || !self.is_strict => MarkChoice::Borrowed(mark, cell),
            Some(cell) => MarkChoice::Ambiguous(cell),
        }
    }
}
