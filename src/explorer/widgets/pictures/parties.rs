//! The picture of the user between the servers. The arrows fill as the run goes on.

use itertools::{Itertools, izip};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::{DrawContext, Rendering};
use crate::engine::wording::counted;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::formulas::{abreast, indented};
use crate::explorer::widgets::frames::Lines;
use crate::network::link_state::LinkState;
use crate::story::notation::formula::{Formula, Separator};
use crate::story::pictures::parties::{Parties, Party};

const SERVER_WIDTH: usize = 15;
/// The width of the user's box. With a server on each side, the picture just fits 80 columns.
const USER_WIDTH: usize = 16;
const ARROW_WIDTHS: (usize, usize) = (17, 25);
const TEXT_WIDTH: usize = 100;
/// The height of one server's box, in lines.
const BAND: usize = 4;
/// The least height that leaves room to say what the protocol is for.
const PURPOSE_HEIGHT: usize = 12;

/// The four lines between the user and a server: a label, the query's arrow, the answer's, a label.
fn arrows(theme: Theme, party: &Party, width: usize, on_left: bool) -> Lines {
    let label = |text: &Option<String>| {
        Line::raw(format!(
            "{:^width$}",
            theme.fit(text.as_deref().unwrap_or(""), width)
        ))
    };
    let arrow = |has_passed: bool, leftward: bool, colour: Style| {
        let shaft = if has_passed {
            theme.glyph("━", "=")
        } else {
            theme.glyph("╌", ".")
        }
        .repeat(width.saturating_sub(3));
        let text = if leftward {
            format!(" {}{shaft} ", theme.glyph("◀", "<"))
        } else {
            format!(" {shaft}{} ", theme.glyph("▶", ">"))
        };
        Line::from(Span::styled(
            text,
            if has_passed { colour } else { theme.faint() },
        ))
    };
    // A real server may have its whole query before the steps tell of it.
    let has_left = party
        .link
        .as_ref()
        .is_some_and(|link| link.state.has_query());
    let place = party.link.as_ref().map(|link| link.place.clone());
    vec![
        label(&party.received.clone().or(place)),
        arrow(
            party.received.is_some() || has_left,
            on_left,
            theme.series(0),
        ),
        arrow(party.returned.is_some(), !on_left, theme.series(1)),
        label(&party.returned),
    ]
}

fn diagram(context: DrawContext, parties: &Parties, width: usize, height: usize) -> (Lines, usize) {
    let (styles, theme) = (context.styles, context.styles.theme);
    let sides = 1 + usize::from(
        parties.servers.len() > 1 && width >= USER_WIDTH + 2 * (SERVER_WIDTH + ARROW_WIDTHS.0 - 2),
    );
    let arrow_width = (width.saturating_sub(USER_WIDTH) / sides)
        .saturating_sub(SERVER_WIDTH)
        .min(ARROW_WIDTHS.1);
    let bands: Vec<&[Party]> = parties
        .servers
        .chunks(sides)
        .take((height / BAND).max(1))
        .collect();
    let title = |text: &str| Line::from(Span::styled(text.to_string(), theme.strong()));
    let filled = |mut lines: Lines, count: usize| {
        lines.resize(count, Line::default());
        lines
    };
    let messages = styles.line(
        &Formula::Joined(Separator::Spaces, parties.messages.clone()),
        Style::new(),
    );
    let side = |party: &Party, on_left: bool| -> Lines {
        let state = party.link.as_ref().map(|link| {
            let style = match link.state {
                LinkState::Failed => theme.alarm(),
                LinkState::NotAsked => theme.faint(),
                _ => theme.accent(),
            };
            Line::from(Span::styled(link.state.word(), style))
        });
        let state = party
            .conduct
            .label()
            .map(|it| Line::from(Span::styled(it, theme.alarm())))
            .or(state);
        let room = BAND - 2 - usize::from(state.is_some());
        let mut held = filled(styles.wrap(&messages, SERVER_WIDTH - 4, room), room);
        held.extend(state);
        let name = title(&format!("Server {}", party.server + 1));
        let server = context.boxed(
            context
                .hotspots
                .line(name, Context::Faults, Action::Pick(party.server)),
            held,
            SERVER_WIDTH,
            theme.faint(),
        );
        let both = server
            .into_iter()
            .zip(arrows(theme, party, arrow_width, on_left));
        both.map(|(server, arrow)| {
            abreast(if on_left {
                [server, arrow]
            } else {
                [arrow, server]
            })
        })
        .collect()
    };
    let (name, secrets) = parties
        .secrets
        .as_ref()
        .map_or(("The user", "secrets you never see".into()), |secrets| {
            ("You", format!("secret: {}", secrets.join(", ")))
        });
    let inner = bands.len() * BAND - 2;
    let secrets = filled(
        styles.wrap(
            &theme.span(&secrets, theme.secret()).into(),
            USER_WIDTH - 4,
            inner,
        ),
        inner,
    );
    let column = |place: usize, on_left: bool| -> Lines {
        bands
            .iter()
            .flat_map(|band| {
                band.get(place)
                    .map_or_else(|| vec![Line::default(); BAND], |party| side(party, on_left))
            })
            .collect()
    };
    let left = if sides == 2 {
        column(0, true)
    } else {
        vec![Line::default(); inner + 2]
    };
    let parts = izip!(
        left,
        context.boxed(title(name), secrets, USER_WIDTH, theme.secret()),
        column(sides - 1, false)
    );
    let drawn: usize = bands.iter().map(|band| band.len()).sum();
    (
        parts
            .map(|(left, user, right)| abreast([left, user, right]))
            .collect(),
        parties.others + parties.servers.len() - drawn,
    )
}

pub fn draw(context: DrawContext, parties: &Parties, (width, height): (usize, usize)) -> Rendering {
    let styles = context.styles;
    let theme = context.styles.theme;
    let room = width.saturating_sub(2).min(TEXT_WIDTH);
    let purpose = parties.purpose.filter(|_| height >= PURPOSE_HEIGHT);
    let purpose = purpose
        .iter()
        .flat_map(|it| theme.wrap(it, room, 2))
        .map(Line::from);
    let headline = styles.wrap(&styles.line(&parties.headline, theme.strong()), room, 2);
    let headline: Lines = purpose.chain(headline).collect();
    let part = |(part, is_current): &(String, bool)| {
        let mark = if *is_current {
            Mark::Written
        } else {
            Mark::Plain
        };
        let texts = theme.wrap(part, room.saturating_sub(3), 2).into_iter();
        // The plan has bullets, since numbers would be taken for the paper's Steps.
        let leads = [format!("{}{} ", mark.sign(), theme.glyph("•", "-"))]
            .into_iter()
            .chain(std::iter::repeat("   ".into()));
        leads
            .zip(texts)
            .map(move |(lead, text)| Line::from(Span::styled(lead + &text, theme.mark(mark))))
    };
    let words: Lines = [Line::from(Span::styled("The plan", theme.strong()))]
        .into_iter()
        .chain(parties.plan.iter().flat_map(part))
        .collect();
    let (diagram, others) = diagram(
        context,
        parties,
        room,
        height.saturating_sub(headline.len() + 2),
    );
    // The diagram comes first. The plan is shown only whole, since a part of it would confuse.
    let has_words = !parties.plan.is_empty()
        && headline.len()
            + diagram.len()
            + words.iter().filter(|line| !line.spans.is_empty()).count()
            <= height;
    let parts = [headline, diagram]
        .into_iter()
        .chain(has_words.then_some(words));
    let lines = Itertools::intersperse(parts, vec![Line::default()]).flatten();
    let caption = match (others, &parties.secrets) {
        (0, _) => parties.assumption.clone(),
        (1, None) => "it never sees the other server".into(),
        (_, None) => format!("it never sees the other {}", counted(others, "server")),
        _ => format!("and {}", counted(others, "more server")),
    };
    let drawing = Rendering::new("Who knows what", indented(lines), height);
    // The user's view is not whole if it shows only one of several servers.
    let whole = drawing.whole
        && (others == 0
            || parties.servers.len() + parties.others - others > 1
            || parties.secrets.is_none());
    Rendering {
        caption,
        whole,
        ..drawing
    }
}
