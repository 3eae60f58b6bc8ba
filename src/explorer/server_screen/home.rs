//! The home view of a server's screen: its address, its database, and what it has been asked.

use ratatui::layout::Constraint;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::inbox::ListedQuery;
use super::model::ServerState;
use crate::engine::wording::{count, counted};
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Area, Lines, height};
use crate::explorer::widgets::window;
use crate::network::server::request_record::clock;

const NAME_WIDTH: usize = 14;

fn address_lines(state: &ServerState, theme: Theme, width: usize) -> Lines {
    // The whole address must show, so it is cut at the edge and not between words.
    let characters: Vec<char> = state.address.chars().collect();
    let pieces = characters.chunks(width.saturating_sub(1).max(1));
    let piece =
        |piece: &[char]| Line::styled(format!(" {}", String::from_iter(piece)), theme.strong());
    let advice = "Ask it with plt --connect ADDRESS, or on this machine with --connect local. Whoever has the address can read the whole database.";
    pieces
        .map(piece)
        .chain(theme.paragraph(advice, width as u16, theme.faint()))
        .collect()
}

fn draw_database(area: Area, state: &ServerState) {
    let theme = area.theme;
    let (database, info, (width, height)) =
        (&state.served.database, &state.served.info, area.inside());
    let messages = 0..info.messages.min(height);
    let names: Vec<String> = messages.clone().map(|it| state.names.message(it)).collect();
    let label = theme.widest(&names).min(NAME_WIDTH);
    let text = |message: usize, position: usize| match database.symbol(message, position) {
        symbol if info.table.is_some() => info.field.centred(symbol).to_string(),
        symbol => symbol.to_string(),
    };
    let column = |position: usize| {
        let cells: Vec<String> = messages.clone().map(|it| text(it, position)).collect();
        let size = cells.iter().map(String::len).max().unwrap_or(0) + 2;
        (size, (size, cells))
    };
    let columns = window::fill(width.saturating_sub(label + 2), 0..info.length, column);
    let line = |message: usize| {
        let cells = columns
            .values()
            .map(|(size, cells)| Span::raw(format!("{:>size$}", cells[message])));
        let name = Span::styled(
            format!(" {}", theme.pad(&names[message], label)),
            theme.strong(),
        );
        Line::from_iter([name].into_iter().chain(cells))
    };
    let is_whole = columns.len() == info.length && messages.len() == info.messages;
    let part = match (is_whole, &info.table) {
        (true, None) => "",
        (false, None) => "its first symbols",
        (true, Some(_)) => "scaled to whole numbers",
        (false, Some(_)) => "its start, scaled to whole numbers",
    };
    let block = theme.frame(&format!("Database: {}", info.summary()));
    let block = block.title(theme.remark(&format!("digest {}", info.short_digest())));
    let block = block.title_bottom(theme.remark(part));
    area.put_framed(block, messages.clone().map(line).collect());
}

fn entry(listed: &ListedQuery, is_marked: bool) -> String {
    let asked = &listed.served.asked;
    let kind = asked
        .server_query()
        .map_or("plain", |it| it.setting.about().name);
    format!(
        "{:>3}{} {} {}  {kind}, {}; {} in, {} out",
        listed.number,
        if is_marked { "m" } else { " " },
        clock(listed.time),
        listed.from.ip(),
        counted(asked.query().row_count(), "row"),
        counted(listed.received, "byte"),
        count(listed.sent)
    )
}

fn draw_queries(area: Area, state: &ServerState) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let (queries, (width, height)) = (&state.inbox.queries, area.inside());
    let chosen = queries.iter().position(|it| it.number == state.number());
    let marked = state.marked.as_ref().map(|it| it.number);
    let line = |place: usize| {
        let (listed, mark) = (&queries[place], Mark::selected_if(Some(place) == chosen));
        let text = mark.sign().to_owned() + &entry(listed, Some(listed.number) == marked);
        let line = Line::from(Span::styled(theme.fit(&text, width), theme.mark(mark)));
        hotspots.line(line, Context::Inbox, Action::Pick(listed.number))
    };
    let order = window::around(chosen.unwrap_or(0), queries.len());
    let shown = window::fill(height, order, |place| (1, line(place)));
    let block = theme
        .frame("Queries")
        .title_bottom(theme.remark(&window::beyond(&shown, queries.len())));
    let lines = match shown.is_empty() {
        true => theme.paragraph(
            "Waiting for the first. It opens here as it arrives.",
            width as u16,
            Style::new(),
        ),
        false => shown.into_values().collect(),
    };
    area.put_framed(block, lines);
}

pub fn draw(area: Area, state: &ServerState) {
    let theme = area.theme;
    let (width, events) = (area.inside().0, &state.inbox.events);
    let address = address_lines(state, theme, width);
    let free = area.height.saturating_sub(height(&address) + 2);
    let framed = |lines: usize, most: u16| match lines.min(most.into()) as u16 {
        0 => 0,
        lines => lines + 2,
    };
    let [top, database, queries, foot] = area.bands([
        Constraint::Length(height(&address) + 2),
        Constraint::Length(framed(state.served.info.messages, free / 4)),
        Constraint::Fill(1),
        Constraint::Length(framed(events.len(), free / 6)),
    ]);
    top.put_framed(theme.frame("Address"), address);
    draw_database(database, state);
    draw_queries(queries, state);
    let recent = events
        .iter()
        .skip(events.len().saturating_sub(foot.inside().1));
    let recent = recent.map(|it| Line::styled(theme.fit(&format!(" {it}"), width), theme.faint()));
    foot.put_framed(theme.frame("Other requests"), recent.collect());
}
