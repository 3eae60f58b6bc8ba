//! Rows and grades as styled text.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::design::words::Grade;
use crate::engine::judge::row::{LetterSymbol, RowSum, lead};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;

pub type Spans = Vec<Span<'static>>;

pub fn grade_sign(grade: Grade, theme: Theme) -> &'static str {
    match grade {
        Grade::Pass => theme.glyph("✓", "+"),
        Grade::Fail => theme.glyph("✗", "x"),
        Grade::Open => theme.glyph("○", "o"),
    }
}

pub fn grade_style(grade: Grade, theme: Theme) -> Style {
    match grade {
        Grade::Pass => theme.success(),
        Grade::Fail => theme.alarm(),
        Grade::Open => theme.strong(),
    }
}

/// The text after its grade's sign, in the grade's style, such as ` ✓ decodes `.
pub fn graded(grade: Grade, text: &str, theme: Theme) -> Span<'static> {
    let text = format!(" {} {text} ", grade_sign(grade, theme));
    theme.span(&text, grade_style(grade, theme))
}

/// Writes rows with a colour for each letter, and the wanted letters in bold.
#[derive(Clone, Copy)]
pub struct RowPainter<'a> {
    pub theme: Theme,
    pub want: &'a [usize],
    /// Whether to leave out the spaces in a row, for narrow columns.
    pub tight: bool,
}

impl RowPainter<'_> {
    pub fn symbol(self, symbol: LetterSymbol) -> Span<'static> {
        let style = self.theme.series(symbol.letter);
        let wanted = self.want.contains(&symbol.letter);
        Span::styled(
            symbol.to_string(),
            if wanted { style.bold() } else { style },
        )
    }

    pub fn row(self, row: &RowSum) -> Spans {
        let addends = row.addends().iter().enumerate();
        let spans = addends.flat_map(|(place, addend)| {
            let mut lead = lead(place, addend.coefficient);
            lead.retain(|character| character != ' ' || !self.tight);
            [Span::raw(lead), self.symbol(addend.symbol)]
        });
        spans.collect()
    }
}

/// The width in columns of the longest of `rows`, with its spaces.
pub fn widest<'a>(rows: impl IntoIterator<Item = &'a RowSum>) -> usize {
    let widths = rows.into_iter().map(|row| row.to_string().len());
    widths.max().unwrap_or(0)
}

/// Pads or cuts the spans to exactly `width` columns, ending in … if they were cut.
pub fn fitted(spans: Spans, width: usize, theme: Theme) -> Spans {
    let total: usize = spans.iter().map(Span::width).sum();
    let dots = theme.fit(if total > width { "…" } else { "" }, width);
    let mut room = width.saturating_sub(theme.width(&dots));
    let fits = |span: &Span| {
        room.checked_sub(span.width())
            .map(|left| room = left)
            .is_some()
    };
    let mut kept: Spans = spans.into_iter().take_while(fits).collect();
    kept.push(Span::raw(dots + &" ".repeat(room)));
    kept
}

/// Wraps groups of spans into lines, breaking only between groups. Later lines are indented.
pub fn flowed(groups: impl IntoIterator<Item = Spans>, width: usize, theme: Theme) -> Lines {
    const INDENT: &str = "     ";
    let (mut lines, mut line) = (Lines::new(), Line::default());
    for group in groups {
        let size: usize = group.iter().map(Span::width).sum();
        if line.width() + size > width && line.width() > INDENT.len() {
            lines.push(std::mem::replace(&mut line, Line::raw(INDENT)));
        }
        line.extend(fitted(
            group,
            size.min(width.saturating_sub(line.width())),
            theme,
        ));
    }
    lines.push(line);
    lines
}
