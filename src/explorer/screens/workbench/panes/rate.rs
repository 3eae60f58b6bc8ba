//! The evidence on the rate: bars beside the bound, and the rows that say nothing new.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::recipes::{answer, equation};
use crate::design::words;
use crate::engine::algebra::Fraction;
use crate::engine::wording::list;
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;
use crate::text::bar::Bar;

const LONGEST_BAR: usize = 42;

/// A labelled bar for a rate. The bar is full at rate 1.
fn bar(name: &str, rate: &Fraction, style: Style, width: u16, theme: Theme) -> Line<'static> {
    let length = usize::from(width).saturating_sub(16).min(LONGEST_BAR);
    let [full, rest] = theme.bar(Bar::of(rate.to_f64(), length), style, theme.faint());
    let figure = theme.span(&format!(" {}", rate.brief()), theme.strong());
    Line::from(vec![Span::raw(format!(" {name:<6}")), full, rest, figure])
}

pub fn lines(editor: &DesignEditor, width: u16, theme: Theme) -> Lines {
    let (design, judgement, cursor) = (editor.design(), &editor.judgement, editor.cursor());
    let table = &design.tables()[cursor.table];
    let decoding = &judgement.tables[cursor.table];
    let say = |text: &str| theme.paragraph(text, width, Style::new());
    let own = if judgement.is_sound() {
        theme.success()
    } else {
        theme.alarm()
    };
    let rate = judgement.rate.iter();
    let mut lines = Lines::from_iter(rate.map(|rate| bar("yours", rate, own, width, theme)));
    let bound = judgement.bound.iter();
    lines.extend(bound.map(|(bound, _)| bar("bound", bound, Style::new(), width, theme)));
    let spare = if editor.has_aids() {
        &decoding.spare[..]
    } else {
        &[]
    };
    if !spare.is_empty() {
        let name = words::table(design, cursor.table);
        lines.extend(say(&format!("These rows of {name} say nothing new:")));
    }
    for (row, mix) in spare {
        let head = [vec![Span::raw("  ")], answer(editor, *row, theme)].concat();
        lines.extend(equation(editor, head, mix, width, theme));
    }
    for reason in words::rate_reasons(design, judgement) {
        lines.extend(say(&reason));
    }
    let unused = decoding.unused(table);
    if editor.has_aids() && decoding.is_whole() && !unused.is_empty() {
        let rows = list(unused.iter().map(|&row| table.row(row)), ", ", 6);
        lines.extend(say(&format!(
            "No recipe uses {rows}: at best, that is cover."
        )));
    }
    lines
}
