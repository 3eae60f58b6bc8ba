//! The evidence on the rate: bars beside the bound, and the rows that say nothing new.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::recipes::{answer, mix_groups};
use crate::design::words;
use crate::engine::algebra::Fraction;
use crate::engine::wording::list;
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::screens::workbench::paint::{RowPainter, flowed};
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
    let mut lines = Lines::new();
    lines.extend(
        judgement
            .rate
            .iter()
            .map(|rate| bar("yours", rate, own, width, theme)),
    );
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
    let painter = RowPainter {
        theme,
        want: &table.want,
        tight: false,
    };
    for (row, mix) in spare {
        let spare = answer(table, *row, *row == cursor.address(), painter);
        let head = [vec![Span::raw("  ")], spare, vec![Span::raw(" = ")]].concat();
        let groups = mix_groups(design.setup(), table, mix, cursor.address(), painter);
        lines.extend(flowed(
            [head].into_iter().chain(groups),
            width.into(),
            theme,
        ));
    }
    lines.extend(
        words::rate_reasons(design, judgement)
            .iter()
            .flat_map(|reason| say(reason)),
    );
    let unused = decoding.unused(table);
    if editor.has_aids() && decoding.is_whole() && !unused.is_empty() {
        let rows = list(unused.iter().map(|&row| table.row(row)), ", ", 6);
        lines.extend(say(&format!(
            "No recipe uses {rows}: at best, that is cover."
        )));
    }
    lines
}
