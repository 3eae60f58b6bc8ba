//! The tables, one below another, with a column for each server.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::design::words::{self, Grade};
use crate::engine::judge::contrast::Finding;
use crate::engine::judge::design::{Design, QueryTable};
use crate::engine::wording::counted;
use crate::explorer::action::{Action, BenchAction};
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::screens::workbench::cursor::RowCursor;
use crate::explorer::screens::workbench::editor::DesignEditor;
use crate::explorer::screens::workbench::entry::RowEntry;
use crate::explorer::screens::workbench::paint::{
    RowPainter, Spans, fitted, grade_sign, graded, widest,
};
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::{text_box, window};

/// The least width of a server's column: a short row, and a mark before it.
const NARROWEST: usize = 12;

/// Key hints shown in the pane's frame, since a narrow hint bar has no room for them.
const KEYS: &str = "t: new  e: setup";

fn row_width(design: &Design) -> usize {
    let rows = design.tables().iter().flat_map(QueryTable::addressed);
    widest(rows.map(|(_, row)| row))
}

/// The width that shows every row of every server whole.
pub fn natural_width(design: &Design) -> usize {
    design.setup().servers * (row_width(design) + 4).max(NARROWEST) + 1
}

struct Columns<'a> {
    editor: &'a DesignEditor,
    typing: Option<&'a RowEntry>,
    servers: Range<usize>,
    /// The width of one server's column.
    width: usize,
    tight: bool,
    /// The rows that give the demand away.
    revealing: Vec<RowCursor>,
    theme: Theme,
    hotspots: &'a Hotspots,
}

fn revealing_rows(editor: &DesignEditor) -> Vec<RowCursor> {
    let worth_showing = editor.judgement.decodes() && !editor.judgement.is_sound();
    let Some(contrast) = worth_showing.then(|| editor.contrast()).flatten() else {
        return Vec::new();
    };
    let Finding::Apart(_, marked) = &contrast.finding else {
        return Vec::new();
    };
    let places = |side: usize| {
        let (table, rows) = (contrast.tables[side], contrast.rows(editor.design(), side));
        marked[side].iter().map(move |&place| RowCursor {
            table,
            server: rows[place].0.server,
            row: rows[place].0.row,
        })
    };
    (0..2).flat_map(places).collect()
}

pub fn draw(area: Area, editor: &DesignEditor, typing: Option<&RowEntry>) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let (design, cursor, (width, height)) = (editor.design(), editor.cursor(), area.inside());
    let (servers, needed) = (design.setup().servers, row_width(design));
    // Without its spaces a row takes about three quarters of the room.
    let fitting = ((width + 1) / (needed * 3 / 4 + 2).max(NARROWEST)).clamp(1, servers);
    let first = cursor
        .server
        .saturating_sub(fitting / 2)
        .min(servers - fitting);
    let column = ((width + 1) / fitting).saturating_sub(1);
    let columns = Columns {
        editor,
        typing,
        servers: first..first + fitting,
        width: column,
        tight: needed + 1 > column,
        revealing: revealing_rows(editor),
        theme,
        hotspots,
    };
    // A table takes its heading, its longest list and the place for a new row.
    let lines_of = |(index, table): (usize, &QueryTable)| {
        let longest = table.rows[columns.servers.clone()]
            .iter()
            .map(Vec::len)
            .max();
        let rows = (0..=longest.unwrap_or(0)).map(Some);
        [None].into_iter().chain(rows).map(move |row| (index, row))
    };
    let mut all: Vec<(usize, Option<usize>)> = design
        .tables()
        .iter()
        .enumerate()
        .flat_map(lines_of)
        .collect();
    let room = height.saturating_sub(1);
    // If only the places for new rows do not fit, they go, until the cursor is on one.
    if (room + 1..=room + design.tables().len()).contains(&all.len()) {
        let is_place = |&(table, row): &(usize, Option<usize>)| {
            lines_of((table, &design.tables()[table])).next_back() == Some((table, row))
        };
        all.retain(|line| !is_place(line) || *line == (cursor.table, Some(cursor.row)));
    }
    let heading = all.partition_point(|&(table, _)| table < cursor.table);
    let target = heading + 1 + cursor.row;
    let end = all.partition_point(|&(table, _)| table <= cursor.table);
    // The cursor's table shows whole if it can, so the list does not move under the cursor.
    let own = window::around(target - heading, end - heading).map(|place| heading + place);
    let order = own.chain(window::around(heading, all.len()));
    let line = |place: usize| match all[place] {
        (table, None) => columns.heading(table, width),
        (table, Some(row)) => {
            columns.joined(|server| columns.cell(RowCursor { table, server, row }))
        }
    };
    let shown = window::fill(room, order, |place| (1, line(place)));
    let title = match fitting == servers {
        true => "Tables".into(),
        false => format!("Tables: {fitting} of {servers} servers"),
    };
    let place = format!(
        "{}, {}",
        words::table(design, cursor.table),
        counted(design.tables()[cursor.table].row_count(), "row")
    );
    let has_room = title.len() + KEYS.len() + 4 < width;
    let beyond = window::beyond(&shown, all.len());
    let block = theme
        .frame(&title)
        .title(theme.remark(if has_room { KEYS } else { "" }))
        .title_bottom(theme.remark(&beyond).left_aligned())
        .title_bottom(theme.remark(&place));
    let head = columns.joined(|server| columns.server_heading(server));
    let lines: Lines = [head].into_iter().chain(shown.into_values()).collect();
    area.put_framed(block, lines);
}

impl Columns<'_> {
    fn joined(&self, cell: impl Fn(usize) -> Spans) -> Line<'static> {
        let mut line = Line::default();
        for server in self.servers.clone() {
            if server > self.servers.start {
                line.push_span(self.theme.span("│", self.theme.faint()));
            }
            line.extend(fitted(cell(server), self.width, self.theme));
        }
        line
    }

    fn server_heading(&self, server: usize) -> Spans {
        let judgement = &self.editor.judgement;
        let theme = self.theme;
        let leak = judgement.leaks[judgement.coalition_of(server)].as_ref();
        let style = if leak.is_some_and(|leak| leak.is_nil()) {
            theme.faint()
        } else {
            theme.alarm()
        };
        let learns = format!(" {}", words::bits(leak));
        let name = match format!(" Server {}", server + 1) {
            long if long.len() + learns.len() <= self.width => long,
            _ => format!(" S{}", server + 1),
        };
        vec![
            Span::styled(name, theme.strong()),
            Span::styled(learns, style),
        ]
    }

    /// A table's heading line, such as `─ want a = X1 + X2 ───── ✓ decodes ─`.
    fn heading(&self, table: usize, width: usize) -> Line<'static> {
        let (design, theme) = (self.editor.design(), self.theme);
        let mut name = words::table(design, table);
        let want = &design.tables()[table].want[..];
        match (design.alternatives(table).len(), want) {
            (1, &[letter]) if !design.setup().has_plain_letters() => {
                name += &format!(" = {}", words::function(design.setup(), letter))
            }
            (1, _) => {}
            (sides, _) => name += &format!(" of {sides}"),
        }
        let name = format!(" {} ", theme.fit(&name, width.saturating_sub(7)));
        let style = if table == self.editor.cursor().table {
            theme.accent()
        } else {
            theme.strong()
        };
        let (grade, word) = match self.editor.judgement.tables[table].missing().count() {
            0 => (Grade::Pass, "decodes".into()),
            missing => (Grade::Fail, format!("lacks {missing}")),
        };
        let left = width.saturating_sub(name.len() + 2);
        let mark = match graded(grade, &word, theme) {
            whole if whole.width() <= left => whole,
            whole => Span::styled(format!(" {} ", grade_sign(grade, theme)), whole.style),
        };
        let rule = |length: usize| theme.span(&"─".repeat(length), theme.faint());
        let mut line = Line::from(vec![rule(1), Span::styled(name, style)]);
        match left.checked_sub(mark.width()) {
            Some(between) => line.extend([
                rule(between),
                mark.patch_style(Style::new().not_bold()),
                rule(1),
            ]),
            None => line.push_span(rule(left + 1)),
        }
        line
    }

    fn cell(&self, place: RowCursor) -> Spans {
        let (design, theme) = (self.editor.design(), self.theme);
        let (list, at_cursor) = (place.list(design), place == self.editor.cursor());
        let (sign, sign_style) = match at_cursor {
            true => (Mark::Selected.sign(), theme.accent()),
            false if self.revealing.contains(&place) => ("!", theme.alarm()),
            false => (" ", Style::new()),
        };
        let painter = RowPainter {
            theme,
            want: &design.tables()[place.table].want,
            tight: self.tight,
        };
        let room = self.width.saturating_sub(1);
        let mut spans = match (self.typing.filter(|_| at_cursor), list.get(place.row)) {
            (Some(RowEntry { input, is_row }), _) => {
                let style = if *is_row {
                    theme.strong()
                } else {
                    theme.alarm().not_bold()
                };
                let typed = text_box::spans(input, room, theme).into_iter();
                typed.map(|span| span.patch_style(style)).collect()
            }
            (None, Some(row)) => painter.row(row),
            (None, None) if at_cursor => vec![Span::raw("type a row")],
            (None, None) if place.row == list.len() => vec![Span::styled("+", theme.faint())],
            (None, None) => Vec::new(),
        };
        if at_cursor && self.typing.is_none() {
            let selected = |span: Span<'static>| span.style(theme.mark(Mark::Selected));
            spans = fitted(spans, room, theme)
                .into_iter()
                .map(selected)
                .collect();
        }
        spans.insert(0, Span::styled(sign, sign_style));
        let RowCursor { table, server, row } = place;
        let point = Action::Bench(BenchAction::Point { table, server, row });
        let context = if self.typing.is_some() {
            Context::RowEntry
        } else {
            Context::Workbench
        };
        self.hotspots
            .line(fitted(spans, self.width, theme).into(), context, point)
            .spans
    }
}
