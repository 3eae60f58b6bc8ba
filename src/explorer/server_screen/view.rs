//! A server's screen: its address and the query's figures, above the explorer's own views.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::home;
use super::model::{OpenQuery, ServerState, ServerView, server_data};
use crate::engine::wording::{count, counted};
use crate::explorer::screens::audit::{self, AuditContext};
use crate::explorer::screens::{reference, steps};
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Area, Lines, height};
use crate::explorer::widgets::window;
use crate::network::server::request_record::clock;

/// The most candidates whose chances fit on the line above the steps.
const LISTED: usize = 6;

pub fn status(state: &ServerState, theme: Theme, width: u16) -> Line<'static> {
    let opened = state.shown();
    let server_query = opened.and_then(|it| it.listed.served.asked.server_query());
    let badge = server_query.map_or(" SERVER ".into(), |it| {
        format!(" SERVER {} ", it.server + 1)
    });
    let about = match (opened, server_query) {
        (None, _) => "listening".into(),
        (Some(_), None) => "a plain query".into(),
        (_, Some(it)) => match it.setting.weakness() {
            Some(weakness) => format!("{}, WEAKENED: {weakness}", it.setting.about().name),
            None => it.setting.about().name.to_string(),
        },
    };
    let step = opened.and_then(|it| Some(it.steps.place(it.received_story.as_ref()?.timeline())));
    let detail = match (state.front, step) {
        (ServerView::Audit, _) => "  audit".into(),
        (_, Some(step)) => format!("  {step}"),
        _ => String::new(),
    };
    let latest = count(state.inbox.latest());
    let place = match opened {
        Some(_) => format!(" query {}/{latest}{detail} ", count(state.number())),
        None => format!(" {latest} answered "),
    };
    let conduct = state.served.conduct().label();
    let conduct = conduct.map(|it| format!(" {it} ")).unwrap_or_default();
    let room = usize::from(width).saturating_sub(badge.len() + conduct.len() + place.len() + 1);
    Line::from(vec![
        Span::styled(badge, theme.accent().reversed()),
        Span::raw(format!(" {}", theme.pad(&about, room))),
        Span::styled(conduct, theme.alarm().reversed()),
        Span::raw(place),
    ])
}

fn traffic(opened: &OpenQuery) -> String {
    let (listed, served) = (&opened.listed, &opened.listed.served);
    format!(
        "{} {}: {} in ({}), {} out ({})",
        clock(listed.time),
        listed.from.ip(),
        counted(served.asked.query().row_count(), "row"),
        counted(listed.received, "byte"),
        counted(served.symbols, "symbol"),
        counted(listed.sent, "byte")
    )
}

/// The posterior of W in one line.
fn finding(state: &ServerState, theme: Theme) -> (String, Style) {
    let partner = state
        .partner()
        .map(|it| format!(" with query {}", it.number));
    let partner = partner.unwrap_or_default();
    let audit = match &state.audit {
        None => return (format!("W{partner}: working it out…"), theme.faint()),
        Some(Err(error)) => return (format!("W{partner}: {error}"), theme.alarm()),
        Some(Ok(screen)) => &screen.audit,
    };
    let possible = audit.candidates.iter().filter(|it| it.verdict.is_ok());
    let chances = possible.map(|it| {
        format!(
            "{} {}",
            state.names.set(&it.support),
            it.probability.brief()
        )
    });
    let chances = match audit.remaining() {
        _ if state.has_overlap => "a shows what others share with it".into(),
        _ if audit.is_level() && !audit.is_sample() => format!(
            "each has the chance {}",
            audit.candidates[0].probability.brief()
        ),
        ..=LISTED if !audit.is_sample() => chances.format("  ").to_string(),
        _ => "a lists the chances".into(),
    };
    let condition = if audit.if_small.is_some() && audit.finds_no_leak() {
        " if V is random"
    } else {
        ""
    };
    let text = format!("W{partner}: {}{condition}; {chances}", audit.leak());
    (text, audit::verdict_style(audit.finds_no_leak(), theme))
}

fn draw_listing(area: Area, state: &ServerState, opened: &OpenQuery) {
    let theme = area.theme;
    let (listing, (width, height)) = (opened.listing(&state.names), area.inside());
    let line = |index: usize| {
        let (asked, answers) = listing.line(index);
        let spans = match answers {
            None => vec![Span::styled(
                theme.fit(&format!(" {asked}"), width),
                theme.faint(),
            )],
            Some(answers) => vec![
                Span::raw(theme.pad(&format!(" {asked}"), width / 2)),
                Span::styled(theme.fit(&format!(" {answers}"), width / 2), theme.accent()),
            ],
        };
        (1, Line::from(spans))
    };
    let shown = window::fill(height, opened.first..listing.count(), line);
    let block = format!(
        "answers, for each block of {}",
        count(listing.query.block_length)
    );
    let block = theme
        .frame("Functions and rows")
        .title(theme.remark(&block));
    let block = block.title_bottom(theme.remark(&window::beyond(&shown, listing.count())));
    area.put_framed(block, shown.into_values().collect());
}

fn draw_query(area: Area, state: &ServerState, opened: &OpenQuery) {
    let theme = area.theme;
    let mut texts = vec![
        (state.address.clone(), theme.faint()),
        (traffic(opened), Style::new()),
    ];
    match (&opened.received_story, state.front, &state.audit) {
        (None, ..) => texts.push((
            "It names no scheme, so it has no steps and no audit.".into(),
            theme.strong(),
        )),
        (_, ServerView::Audit, Some(Ok(_))) => {
            let partner = state
                .partner()
                .map(|it| format!("Audited together with the marked query, {}.", it.number));
            let alone = "To catch a repeated demand, mark this query with m and go to another.";
            texts[1] = (partner.unwrap_or(alone.into()), theme.accent());
        }
        _ => texts.push(finding(state, theme)),
    }
    let room = usize::from(area.width).saturating_sub(1);
    let line = |(text, style): &(String, Style)| {
        Line::styled(format!(" {}", theme.fit(text, room)), *style)
    };
    let header: Lines = texts.iter().map(line).collect();
    let [top, body] = area.split_top(height(&header));
    top.put(header);
    match (&opened.received_story, state.front, &state.audit) {
        (None, ..) => draw_listing(body, state, opened),
        (_, ServerView::Audit, Some(Ok(screen))) => {
            let context = AuditContext {
                names: &state.names,
                user: None,
                claim: state.remarks.0.clone(),
                caveats: state.remarks.1.clone(),
                has_switches: false,
                is_in_lesson: false,
            };
            audit::draw(body, screen, &context)
        }
        (_, ServerView::Audit, _) => {}
        (Some(received_story), ..) => {
            let story = received_story.story(server_data(&state.served, &state.names));
            steps::draw(body, &opened.steps, &*story, None)
        }
    }
}

pub fn draw(area: Area, state: &ServerState) {
    match state.shown() {
        Some(opened) => draw_query(area, state, opened),
        None => home::draw(area, state),
    }
    if let Some(help) = &state.help {
        reference::draw(area, help);
    }
}
