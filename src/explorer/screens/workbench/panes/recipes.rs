//! The evidence on decoding: which symbols cannot be decoded and why, and a recipe for the rest.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::design::evidence;
use crate::design::words::{self, Grade};
use crate::engine::judge::decoding::{RowMix, near_misses};
use crate::engine::judge::design::RowAddress;
use crate::engine::judge::row::LetterSymbol;
use crate::engine::wording::{counted, list};
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::screens::workbench::paint::{
    RowPainter, Spans, flowed, grade_sign, grade_style,
};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;

const SHORT_LIST: usize = 16;

/// The painter for the cursor's table.
fn painter(editor: &DesignEditor, theme: Theme) -> RowPainter<'_> {
    RowPainter {
        theme,
        want: &editor.design().tables()[editor.cursor().table].want,
        tight: false,
    }
}

/// A server's answer to a row of the cursor's table, such as `S1(a3 + b2)`. It is underlined if the
/// cursor is on that row.
pub fn answer(editor: &DesignEditor, address: RowAddress, theme: Theme) -> Spans {
    let table = &editor.design().tables()[editor.cursor().table];
    let mut row = painter(editor, theme).row(table.row(address));
    if address == editor.cursor().address() {
        row.iter_mut()
            .for_each(|it| it.style = it.style.underlined());
    }
    let server = Span::styled(format!("S{}(", address.server + 1), theme.faint());
    [vec![server], row, vec![Span::styled(")", theme.faint())]].concat()
}

/// The lines of `head = mix`, with each answer led by its sign and weight. An empty mix gives `0`.
pub fn equation(
    editor: &DesignEditor,
    head: Spans,
    mix: &RowMix,
    width: u16,
    theme: Theme,
) -> Lines {
    let mut groups: Vec<Spans> = vec![[head, vec![Span::raw(" = ")]].concat()];
    for (lead, row) in evidence::mix_terms(editor.design().setup(), mix) {
        let lead = theme.span(&lead, Style::new());
        groups.push([vec![lead], answer(editor, row, theme)].concat());
    }
    if groups.len() == 1 {
        groups.push(vec![Span::raw("0")]);
    }
    flowed(groups, width.into(), theme)
}

pub fn lines(editor: &DesignEditor, width: u16, theme: Theme) -> Lines {
    let (design, cursor) = (editor.design(), editor.cursor());
    let table = &design.tables()[cursor.table];
    let decoding = &editor.judgement.tables[cursor.table];
    let missing: Vec<LetterSymbol> = decoding.missing().collect();
    let say = |text: &str, style: Style| theme.paragraph(text, width, style);
    let reached = format!(
        "{}: {} of {}",
        words::table(design, cursor.table),
        decoding.symbols.len() - missing.len(),
        counted(decoding.symbols.len(), "symbol")
    );
    let mut lines = say(&reached, theme.strong());
    if missing.is_empty()
        && let Some(other) = editor.judgement.failing_table()
    {
        let swap = match editor.has_aids() {
            true => ", or press s to copy this one with its letters swapped",
            false => "",
        };
        let advice = format!(
            "This table decodes, but another ({}) does not. Go there with ]{swap}.",
            words::table(design, other)
        );
        lines.extend(say(&advice, theme.accent()));
    }
    let cross = grade_sign(Grade::Fail, theme);
    let fault = |why: String| say(&format!("{cross} {why}"), theme.alarm().not_bold());
    let misses = missing
        .iter()
        .zip(near_misses(design.setup(), table, &missing));
    let (absent, near): (Vec<_>, Vec<_>) = misses.partition(|(_, near)| near.is_none());
    for (&symbol, near) in near {
        lines.extend(fault(evidence::out_of_reach(table, symbol, near.as_ref())));
    }
    if !absent.is_empty() {
        let symbols = list(absent.iter().map(|(symbol, _)| symbol), ", ", 8);
        lines.extend(fault(format!("No row has {symbols}.")));
    }
    if table.row_count() == 0 {
        let start = "Just type a row, such as a1 or a1 + b1, and press Enter. Its server answers it with one symbol.";
        lines.extend(say(start, Style::new()));
    }
    let recipes = decoding
        .symbols
        .iter()
        .filter_map(|(symbol, mix)| Some((*symbol, mix.as_ref()?)));
    // In a long list, the recipes that use the cursor's row come first.
    let is_elsewhere = |mix: &RowMix| {
        decoding.symbols.len() > SHORT_LIST && !mix.iter().any(|&(_, row)| row == cursor.address())
    };
    for (symbol, mix) in recipes.sorted_by_key(|(_, mix)| is_elsewhere(mix)) {
        let tick = format!(" {} ", grade_sign(Grade::Pass, theme));
        let tick = Span::styled(tick, grade_style(Grade::Pass, theme));
        let head = vec![tick, painter(editor, theme).symbol(symbol)];
        lines.extend(equation(editor, head, mix, width, theme));
    }
    lines
}
