//! The evidence on privacy: what one server is asked under two demands, side by side.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::design::{evidence, words};
use crate::engine::judge::contrast::{Contrast, Finding};
use crate::engine::judge::design::Design;
use crate::engine::judge::judgement::Secrecy;
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::screens::workbench::paint::{RowPainter, Spans, fitted, widest};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::Lines;

pub fn lines(editor: &DesignEditor, width: u16, theme: Theme) -> Lines {
    let (design, judgement) = (editor.design(), &editor.judgement);
    let claim = theme.paragraph(&words::privacy_claim(judgement), width, Style::new());
    let Some(contrast) = editor.contrast() else {
        let cure = "Press s to derive tables for the other letters, or t to add one.";
        return match judgement.secrecy {
            Secrecy::NothingToHide => {
                [claim, theme.paragraph(cure, width, theme.accent())].concat()
            }
            _ => claim,
        };
    };
    let sentence = evidence::contrast(design, &contrast);
    let mut lines = theme.paragraph(&sentence, width, Style::new());
    lines.extend(side_by_side(design, &contrast, width.into(), theme));
    lines.push(Line::default());
    if let Finding::Alike(disguise, _) = &contrast.finding
        && let Some(moves) = evidence::disguise(design.setup(), disguise)
    {
        lines.extend(theme.paragraph(&moves, width, theme.faint()));
    }
    lines.extend(claim);
    lines
}

/// Two tables' rows side by side. If the tables are alike, matching rows face each other.
/// Otherwise the rows that tell them apart come first.
fn side_by_side(design: &Design, contrast: &Contrast, width: usize, theme: Theme) -> Lines {
    let lists = [0, 1].map(|side| contrast.rows(design, side));
    let names = contrast.tables.map(|table| words::table(design, table));
    let needed = widest(lists.iter().flatten().map(|&(_, row)| row));
    let needed = needed + if contrast.servers.len() > 1 { 4 } else { 0 };
    let heading = names.iter().map(String::len).max().unwrap_or(0);
    let column = (width.saturating_sub(4) / 2).min(needed.max(heading) + 2);
    // A server does not know which letter is wanted, so none is in bold.
    let painter = RowPainter {
        theme,
        want: &[],
        tight: needed + 1 > column,
    };
    let (orders, marked, link): ([Vec<usize>; 2], &[Vec<usize>], &str) = match &contrast.finding {
        Finding::Alike(_, partners) => {
            ([(0..partners.len()).collect(), partners.clone()], &[], "→")
        }
        Finding::Apart(_, marked) => {
            let order = |side: usize| {
                let rows = 0..lists[side].len();
                rows.sorted_by_key(|row| !marked[side].contains(row))
                    .collect()
            };
            ([0, 1].map(order), marked, "│")
        }
    };
    let cell = |side: usize, place: usize| -> Spans {
        let Some(&row) = orders[side].get(place) else {
            let nothing = if place == 0 { " nothing" } else { "" };
            return vec![Span::styled(nothing, theme.faint())];
        };
        let is_marked = marked.get(side).is_some_and(|rows| rows.contains(&row));
        let sign = Span::styled(if is_marked { "!" } else { " " }, theme.alarm());
        let (address, row) = lists[side][row];
        let owner = (contrast.servers.len() > 1)
            .then(|| Span::styled(format!("S{} ", address.server + 1), theme.faint()));
        [vec![sign], Vec::from_iter(owner), painter.row(row)].concat()
    };
    let joined = |[left, right]: [Spans; 2], link: &str| {
        let link = theme.span(&format!(" {} ", theme.fit(link, 2)), theme.faint());
        let (left, right) = (fitted(left, column, theme), fitted(right, column, theme));
        Line::from([vec![Span::raw(" ")], left, vec![link], right].concat())
    };
    let heading = |name: String| {
        let name = Span::styled(
            theme.fit(&name, column.saturating_sub(1)),
            theme.strong().underlined(),
        );
        vec![Span::raw(" "), name]
    };
    let blank = " ".repeat(theme.width(link));
    let rows = (0..lists[0].len().max(lists[1].len()).max(1))
        .map(|place| joined([cell(0, place), cell(1, place)], link));
    [joined(names.map(heading), &blank)]
        .into_iter()
        .chain(rows)
        .collect()
}
