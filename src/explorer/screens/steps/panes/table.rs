//! One server's pane: its query's rows, each with its answer.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explorer::screens::steps::spotlight::Spotlight;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::frames::{Lines, inside, put_framed};
use crate::explorer::widgets::window;
use crate::story::cell::Cell;
use crate::story::formula::Formula;
use crate::story::{Eyes, RowValue, RowView};
use crate::wording::count;

pub fn draw(frame: &mut Frame, area: Rect, spot: &Spotlight, server: usize) {
    let (
        Spotlight {
            story, view, theme, ..
        },
        (width, height),
    ) = (spot, inside(area));
    let (total, servers) = (
        story.row_count(view.at, server),
        story.setting().shape.servers(),
    );
    let title = if servers > 2 {
        format!("Server {}/{servers}", server + 1)
    } else {
        format!("Server {}", server + 1)
    };
    let block = theme.frame(&title);
    if total == 0 {
        let idle = if server < story.setting().asked_servers() {
            "No query yet."
        } else {
            "This scheme does not ask it."
        };
        return put_framed(
            frame,
            area,
            block,
            theme.paragraph(idle, width as u16, theme.faint()),
        );
    }
    let build = |index: usize| {
        let lines = row_lines(spot, server, index, (width, height));
        (lines.len(), lines)
    };
    let own = spot.places_in_tables().find(|&(other, _)| other == server);
    let target = own
        .or(spot.places_in_tables().next())
        .map_or(0, |(_, index)| index);
    let shown = match spot.note.writes.first() {
        Some(Cell::Round { .. }) => window::fill(height, window::from(target, total), build),
        _ => window::fill(height, window::around(target, total), build),
    };
    let traffic = match story.traffic(view.at, server) {
        (sent, 0) if view.eyes != Eyes::User => format!("{} received", count(sent)),
        (sent, 0) => format!("{} of {} sent", count(sent), count(total)),
        (sent, answered) => format!("{}/{} answers", count(answered), count(sent)),
    };
    let beyond = window::beyond(&shown, total);
    let crowded = theme.width(&beyond) + traffic.len() + 4 > width;
    let heading = if width >= title.len() + 20 {
        "query → answer"
    } else {
        "answer"
    };
    let block = block
        .title(theme.remark(heading))
        .title_bottom(theme.remark(&traffic));
    let block = if crowded {
        block
    } else {
        block.title_bottom(theme.remark(&beyond).left_aligned())
    };
    put_framed(frame, area, block, shown.into_values().flatten().collect());
}

/// The round's number, a mark, the label and the value; then whatever must go below them.
fn row_lines(
    spot: &Spotlight,
    server: usize,
    index: usize,
    (width, height): (usize, usize),
) -> Lines {
    let Spotlight {
        story, view, theme, ..
    } = spot;
    let RowView {
        cell,
        round,
        opens_round,
        label,
        value,
    } = story.row(view.at, server, index);
    let mark = spot.mark(cell);
    let gutter = story.setting().rounds().to_string().len();
    let style = if mark == Mark::Plain && value == RowValue::NotSent {
        theme.faint()
    } else {
        theme.mark(mark)
    };
    let value = match value {
        RowValue::Awaited => String::new(),
        RowValue::Answer(symbol) => symbol.to_string(),
        RowValue::NotSent => "not sent".into(),
        RowValue::Restored(symbol) => format!("({symbol})"),
    };
    let room = width.saturating_sub(gutter + 1);
    // A long symbol goes below its row, so that neither is cut.
    let (beside, below) = if value.len() > room / 2 {
        ("", Some(&value))
    } else {
        (value.as_str(), None)
    };
    let label_room = room.saturating_sub(beside.len() + usize::from(!beside.is_empty()));
    let limit = if spot.is_zoomed() { height } else { 1 };
    let squeezed = |text: Formula, room: usize| match theme.width(&text) > room && !spot.is_zoomed()
    {
        true => vec![theme.fit(&text.tight(), room)],
        false => theme.wrap(&text, room, limit),
    };
    let sent = view
        .sent_forms
        .then(|| story.sent_form(server, index))
        .flatten()
        .map(|sent| format!("→ {sent}"));
    let joined = sent.as_ref().map(|sent| {
        format!(
            "{} {sent}",
            theme.pad(&label, theme.width(&label).max(label_room / 3))
        )
    });
    let mut texts = match joined.filter(|joined| theme.width(joined) <= label_room) {
        Some(joined) => vec![theme.text(&joined)],
        None => {
            let sent = sent
                .map(|sent| theme.wrap(&sent, room.saturating_sub(1), limit.max(2)))
                .unwrap_or_default();
            squeezed(label, label_room)
                .into_iter()
                .chain(sent.into_iter().map(|part| format!(" {part}")))
                .collect()
        }
    };
    texts[0] = format!(
        "{}{beside:>rest$}",
        theme.pad(&texts[0], label_room),
        rest = room - label_room
    );
    texts.extend(below.map(|value| format!("{:>room$}", theme.fit(value, room))));
    let number = if opens_round {
        (round + 1).to_string()
    } else {
        String::new()
    };
    let line = |(part, text): (usize, String)| {
        let (number, sign) = if part == 0 {
            (number.as_str(), mark.sign())
        } else {
            ("", " ")
        };
        Line::from(vec![
            Span::styled(format!("{number:>gutter$}"), Style::new().dim()),
            Span::styled(format!("{sign}{text}"), style),
        ])
    };
    texts
        .into_iter()
        .enumerate()
        .map(line)
        .map(|line| spot.cell_line(line, cell))
        .collect()
}
