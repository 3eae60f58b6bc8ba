//! From a file to a database and its catalogue.

use std::mem::take;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::catalogue::{Catalogue, Column, TextColumn};
use super::column::{Described, classify};
use super::labels::KeptColumn;
use super::lookup::find_kept;
use super::readout::LIMB_DIGITS;
use super::scale::{DigitRange, Scaling};
use crate::engine::algebra::{Field, Symbol};
use crate::engine::error::{Result, Subject};
use crate::engine::progress::Progress;
use crate::engine::protocol::problem::database::Database;
use crate::engine::wording::{counted, list};
use crate::files::errors;
use crate::files::read::{MEBIBYTE, STANDARD_INPUT, read_table};
use crate::files::text::Text;
use crate::table::reading::body::{self, TASK};
use crate::table::reading::cell_parser::CellParser;
use crate::table::reading::decimal_marks::{self, MarkChoice, MarkEvidence};
use crate::table::reading::header::Heading;
use crate::table::reading::layout::TableLayout;
use crate::table::reading::series::{CellSummary, Series};
use crate::table::source::{Conventions, TableFile};
use crate::text::charset::quoted;

const MAX_BYTES: u64 = 1024 * MEBIBYTE;
/// The most digits on either side of the point under the first conventions.
const FIRST_DIGITS: u32 = 36;

pub struct Table {
    pub source: TableFile,
    pub catalogue: Catalogue,
    pub database: Arc<Database>,
    /// The cells that `--keep` copies to the output. No server needs them.
    pub kept: Arc<[KeptColumn]>,
    pub notices: Vec<String>,
}

/// A message before it has a scale.
pub struct Draft {
    heading: Heading,
    /// The series' place in the file, from 1.
    pub place: usize,
    pub series: Series,
    range: DigitRange,
    pub fault: Option<String>,
}

/// All that is read from a table's text, so that the text can be freed during scaling.
pub struct Contents {
    conventions: Conventions,
    pub headings: Vec<Heading>,
    pub rows: usize,
    pub drafts: Vec<Draft>,
    text_columns: Vec<TextColumn>,
    pub kept: Vec<KeptColumn>,
    pub notices: Vec<String>,
}

impl Table {
    pub fn read(source: &TableFile, field: Field, progress: &Progress) -> Result<Self> {
        progress.report(TASK, 0, 1)?;
        let path = (!source.is_standard_input()).then_some(source.file.as_path());
        let text = read_table(path, MAX_BYTES)?;
        Self::parse(text, source, field, progress)
            .map_err(|error| errors::about(path.unwrap_or(Path::new(STANDARD_INPUT)), error))
    }

    pub fn parse(
        text: Text,
        source: &TableFile,
        field: Field,
        progress: &Progress,
    ) -> Result<Self> {
        let keep = |headings: &[Heading]| {
            let find = |name: &String| find_kept(headings, name, source.noun());
            source.keep.iter().map(find).collect()
        };
        let read =
            |conventions: Conventions| Contents::read(&text, source, conventions, keep, progress);
        let first =
            match (source.conventions == Conventions::First).then(|| read(Conventions::First)) {
                Some(Err(error)) if error.subject() == Subject::Cancelled => return Err(error),
                first => first
                    .and_then(Result::ok)
                    .filter(Contents::is_within_first_conventions),
            };
        let later = source.conventions.max(Conventions::Second);
        let mut contents = first.map_or_else(|| read(later), Ok)?;
        let ((), scaled) = rayon::join(|| drop(text), || contents.scale(field, progress));
        let (columns, messages, limbs) = scaled?;
        Ok(Self {
            source: source.clone(),
            catalogue: Catalogue {
                rows: contents.rows,
                limbs,
                columns,
                uncut_by_format: contents.conventions == Conventions::First,
                text_columns: contents.text_columns,
            },
            database: Arc::new(Database::new(field, messages)?),
            kept: contents.kept.into(),
            notices: contents.notices,
        })
    }
}

impl Contents {
    /// Reads every series, and copies the text of those that `keep` picks by their headings.
    pub fn read(
        text: &Text,
        source: &TableFile,
        conventions: Conventions,
        keep: impl Fn(&[Heading]) -> Result<Vec<usize>>,
        progress: &Progress,
    ) -> Result<Self> {
        let mut layout = TableLayout::find(
            &text.content,
            source,
            CellParser::new(conventions, &source.missing),
        )?;
        let (headings, noun) = (layout.headings.clone(), source.noun());
        let keep = keep(&headings)?;
        let guess = source
            .decimal
            .unwrap_or_else(|| decimal_marks::guess(&layout));
        let mut marks = vec![guess; headings.len()];
        let mut body = body::read(&layout, &marks, &keep, progress)?;
        let (numeric, text_columns) = classify(&body.series, &layout, source, conventions)?;
        let summaries: Vec<&CellSummary> =
            numeric.iter().map(|&it| &body.series[it].summary).collect();
        let evidence = MarkEvidence::new(&summaries, source.decimal, &layout);
        for (&index, summary) in numeric.iter().zip(summaries) {
            let mark = evidence
                .rule(summary)
                .mark()
                .filter(|_| decimal_marks::matters(summary));
            marks[index] = mark.unwrap_or(guess);
        }
        if marks.iter().any(|&mark| mark != guess) {
            drop(body);
            body = body::read(&layout, &marks, &keep, progress)?;
        }
        layout.omissions.append(take(&mut body.omissions));
        let mut notices: Vec<String> = layout.omissions.notices(&text.content).collect();
        notices.append(&mut layout.notices);
        let mut doubts: Vec<String> = Vec::new();
        let title = |index: usize| {
            let name = headings[index].name.clone();
            name.unwrap_or_else(|| format!("{noun} {}", index + 1))
        };
        let mut drafts: Vec<Draft> = Vec::new();
        for index in numeric {
            let mut series = take(&mut body.series[index]);
            if conventions == Conventions::Current && series.summary.is_boolean() {
                // Its True and False were counted as text, and are no fault.
                series.summary.first_text = None;
            }
            let described = Described {
                name: headings[index].name.as_deref(),
                summary: &series.summary,
                headings: &headings,
            };
            let mark_choice: MarkChoice = evidence.rule(&series.summary);
            let fault = described.fault(&mark_choice);
            doubts.extend(described.doubts(&mark_choice, &quoted(&title(index))));
            drafts.push(Draft {
                heading: headings[index].clone(),
                place: index + 1,
                series: if fault.is_some() {
                    Series::zeroed(body.length)
                } else {
                    series
                },
                range: DigitRange::default(),
                fault,
            });
        }
        drafts
            .par_iter_mut()
            .for_each(|draft| draft.range = DigitRange::of(&draft.series));
        let more = doubts.len().saturating_sub(3);
        notices.extend(doubts.into_iter().take(3));
        notices
            .extend((more > 0).then(|| format!("and {} like these", counted(more, "more note"))));
        let kept_names: Vec<String> = keep.iter().map(|&index| title(index)).collect();
        let skipped = text_columns
            .iter()
            .filter(|it| !kept_names.contains(&it.name));
        let skipped: Vec<String> = skipped.map(|it| quoted(&it.name)).collect();
        if !skipped.is_empty() {
            notices.push(format!(
                "skipped {}: {}",
                counted(skipped.len(), &format!("text {noun}")),
                list(skipped.iter(), ", ", 8)
            ));
        }
        notices.extend(text.legacy_line.map(|line| {
            format!("line {line} is not in UTF-8, so such text was read as Windows-1252; if it looks wrong, save the file as UTF-8")
        }));
        let kept = itertools::izip!(kept_names, keep, body.kept);
        let kept = kept.map(|(name, index, cells)| KeptColumn {
            name,
            place: index + 1,
            cells,
        });
        Ok(Self {
            conventions,
            headings,
            rows: body.length,
            drafts,
            text_columns,
            kept: kept.collect(),
            notices,
        })
    }

    fn is_within_first_conventions(&self) -> bool {
        self.drafts.iter().all(|Draft { range, fault, .. }| {
            fault.is_none() && range.places <= FIRST_DIGITS && range.whole <= FIRST_DIGITS as i32
        })
    }

    /// Turns the drafts into symbols. Returns the columns, their messages and the number of limbs.
    fn scale(
        &mut self,
        field: Field,
        progress: &Progress,
    ) -> Result<(Vec<Column>, Vec<Vec<Symbol>>, usize)> {
        let ranges: Vec<DigitRange> = self.drafts.iter().map(|draft| draft.range).collect();
        let scaling = match self.conventions {
            Conventions::First => Scaling::UNCUT,
            Conventions::Second | Conventions::Current => Scaling::plan(&ranges, self.rows),
        };
        if scaling.limbs > 1 {
            self.notices.push(format!(
                "to stay exact, each number is cut into {} limbs of {LIMB_DIGITS} digits, a symbol for each",
                scaling.limbs
            ));
        }
        let counter = progress.counter("Scaling the numbers", ranges.len());
        let finish = |mut draft: Draft| {
            counter.add(1)?;
            let missing = take(&mut draft.series.summary.missing);
            let scaled = scaling.apply(draft.series, draft.range, field);
            let column = Column {
                name: draft.heading.name,
                aliases: draft.heading.aliases,
                place: draft.place,
                scale: scaled.scale,
                places: draft.range.places,
                bounds: scaled.bounds,
                missing,
                fault: draft.fault,
            };
            Ok((column, scaled.symbols))
        };
        let drafts = take(&mut self.drafts).into_par_iter();
        let (columns, messages) = drafts.map(finish).collect::<Result<_>>()?;
        Ok((columns, messages, scaling.limbs))
    }
}
