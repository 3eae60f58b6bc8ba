//! The evidence on decoding: which symbols cannot be decoded and why, and a recipe for the rest.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::design::evidence;
use crate::design::words::{self, Grade};
use crate::engine::judge::decoding::{RowMix, near_misses};
use crate::engine::judge::design::{QueryTable, RowAddress};
use crate::engine::judge::row::LetterSymbol;
use crate::engine::judge::setup::Setup;
use crate::engine::wording::{counted, list};
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::screens::workbench::paint::{
    RowPainter, Spans, flowed, grade_sign, grade_style,
};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;

const SHORT_LIST: usize = 16;

/// A server's answer to a row, such as `S1(a3 + b2)`, underlined if the cursor is on that row.
pub fn answer(
    table: &QueryTable,
    address: RowAddress,
    at_cursor: bool,
    painter: RowPainter,
) -> Spans {
    let server = Span::styled(format!("S{}(", address.server + 1), painter.theme.faint());
    let close = Span::styled(")", painter.theme.faint());
    let extra = if at_cursor {
        Style::new().underlined()
    } else {
        Style::new()
    };
    let row = painter.row(table.row(address)).into_iter();
    let row = row.map(|span| span.patch_style(extra));
    [server].into_iter().chain(row).chain([close]).collect()
}

/// A group of spans for each answer in a mix, led by its sign and weight. An empty mix gives `0`.
pub fn mix_groups(
    setup: &Setup,
    table: &QueryTable,
    mix: &RowMix,
    cursor: RowAddress,
    painter: RowPainter,
) -> Vec<Spans> {
    let group = |(lead, row): (String, RowAddress)| {
        let lead = painter.theme.span(&lead, Style::new());
        [vec![lead], answer(table, row, row == cursor, painter)].concat()
    };
    let groups: Vec<Spans> = evidence::mix_terms(setup, mix)
        .into_iter()
        .map(group)
        .collect();
    if groups.is_empty() {
        vec![vec![Span::raw("0")]]
    } else {
        groups
    }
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
    if let Some(other) = editor
        .judgement
        .failing_table()
        .filter(|_| missing.is_empty())
    {
        let advice = format!(
            "This table decodes, but another ({}) does not. Go there with ], or press s to copy this one with its letters swapped.",
            words::table(design, other)
        );
        lines.extend(say(&advice, theme.accent()));
    }
    let cross = grade_sign(Grade::Fail, theme);
    let misses = missing
        .iter()
        .zip(near_misses(design.setup(), table, &missing));
    let (absent, near): (Vec<_>, Vec<_>) = misses.partition(|(_, near)| near.is_none());
    for (&symbol, near) in near {
        let why = evidence::out_of_reach(table, symbol, near.as_ref());
        lines.extend(say(&format!("{cross} {why}"), theme.alarm().not_bold()));
    }
    if !absent.is_empty() {
        let symbols = list(absent.iter().map(|(symbol, _)| symbol), ", ", 8);
        lines.extend(say(
            &format!("{cross} No row has {symbols}."),
            theme.alarm().not_bold(),
        ));
    }
    if table.row_count() == 0 {
        let start = "Just type a row, such as a1 or a1 + b1, and press Enter. Its server answers it with one symbol.";
        lines.extend(say(start, Style::new()));
    }
    let painter = RowPainter {
        theme,
        want: &table.want,
        tight: false,
    };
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
        let head = vec![tick, painter.symbol(symbol), Span::raw(" = ")];
        let groups = mix_groups(design.setup(), table, mix, cursor.address(), painter);
        lines.extend(flowed(
            [head].into_iter().chain(groups),
            width.into(),
            theme,
        ));
    }
    lines
}
