//! The audit screen: the switches, a bar for each candidate W, and what it all means.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::state::{AuditScreen, Switch};
use super::witness;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Lines, height, inside, put, put_framed};
use crate::explorer::widgets::window;
use crate::protocol::exchange::safeguard::Safeguard;
use crate::story::formula::Formula;
use crate::story::{Eyes, Walkthrough};

const LABEL_WIDTH: usize = 12;

pub fn draw(
    frame: &mut Frame,
    area: Rect,
    screen: &AuditScreen,
    walk: &Walkthrough,
    eyes: Eyes,
    theme: Theme,
) {
    if let Some((shown, first)) = &screen.witness {
        return witness::draw(frame, area, shown, *first, walk, theme);
    }
    let (audit, names) = (&screen.audit, &walk.labels.names);
    let leaks = audit.remaining() < audit.candidates.len();
    let mut words = theme.paragraph(
        &audit.conclusion(),
        area.width,
        if leaks { theme.alarm() } else { theme.strong() },
    );
    for paragraph in [audit.reason(screen.chosen, names)]
        .into_iter()
        .chain(audit.sample_notice())
    {
        words.extend(theme.paragraph(&paragraph, area.width, Style::new()));
    }
    let essential = words.len();
    let listed = u16::try_from(audit.candidates.len() + 2).unwrap_or(u16::MAX);
    let bars = listed.min(area.height.saturating_sub(2 + height(&words)).max(6));
    let [top, middle, foot] = Layout::vertical([
        Constraint::Length(2),
        Constraint::Length(bars),
        Constraint::Fill(1),
    ])
    .areas(area);
    put(frame, top, switches(screen, theme, area.width));
    draw_bars(frame, middle, screen, walk, eyes, theme);
    words.push(Line::default());
    words.extend(theme.paragraph(
        meaning(screen.switches()[screen.switch]),
        area.width,
        theme.faint(),
    ));
    // Half a sentence is worse than none.
    words.truncate(if height(&words) > foot.height {
        essential
    } else {
        words.len()
    });
    put(frame, foot, words);
}

fn meaning(switch: Switch) -> &'static str {
    match switch {
        Switch::Safeguard(Safeguard::Shuffle) => {
            "The shuffle hides the order in which the user's table takes the positions."
        }
        Switch::Safeguard(Safeguard::Signs) => {
            "The signs hide the pattern of + and - in the user's table."
        }
        Switch::Safeguard(_) => "The masks make the α of an unwanted message look like any other.",
        Switch::KnowsCoefficients => {
            "A server may guess the coefficients V, as for a plain sum, without knowing W."
        }
        Switch::Server(_) => "Servers that are ticked together collude: they pool their queries.",
    }
}

fn switches(screen: &AuditScreen, theme: Theme, width: u16) -> Lines {
    let switches = screen.switches();
    let first_server = switches
        .iter()
        .position(|switch| matches!(switch, Switch::Server(_)))
        .unwrap_or(0);
    let build = |place: usize| {
        let name = match switches[place] {
            Switch::Safeguard(safeguard) => safeguard.to_string(),
            Switch::KnowsCoefficients => "observers know V".into(),
            Switch::Server(server) => format!("server {}", server + 1),
        };
        let mark = Mark::selected_if(place == screen.switch);
        let text = format!(
            "{}[{}] {name} ",
            mark.sign(),
            if screen.is_on(switches[place]) {
                'x'
            } else {
                ' '
            }
        );
        (text.len(), Span::styled(text, theme.mark(mark)))
    };
    let line = |label: &str, places: std::ops::Range<usize>| {
        let order = window::around(screen.switch.saturating_sub(places.start), places.len())
            .map(|place| places.start + place);
        let shown = window::fill(
            usize::from(width).saturating_sub(LABEL_WIDTH + 2),
            order,
            build,
        );
        let more = theme.span(
            if shown.len() < places.len() {
                "…"
            } else {
                ""
            },
            Style::new(),
        );
        Line::from_iter(
            [Span::styled(theme.pad(label, LABEL_WIDTH), theme.strong())]
                .into_iter()
                .chain(shown.into_values())
                .chain([more]),
        )
    };
    vec![
        line(" Switches", 0..first_server),
        line(" Observers", first_server..switches.len()),
    ]
}

fn draw_bars(
    frame: &mut Frame,
    area: Rect,
    screen: &AuditScreen,
    walk: &Walkthrough,
    eyes: Eyes,
    theme: Theme,
) {
    let (audit, (width, height)) = (&screen.audit, inside(area));
    let shown = window::fill(
        height,
        window::around(screen.chosen, audit.candidates.len()),
        |place| (1, walk.labels.names.set(&audit.candidates[place].support)),
    );
    let label_width = shown
        .values()
        .map(|label| theme.width(label))
        .max()
        .unwrap_or(0)
        .min(width / 2);
    let bar_width = width.saturating_sub(label_width + 24);
    let line = |(&place, label): (&usize, &Formula)| {
        let candidate = &audit.candidates[place];
        let mark = Mark::selected_if(place == screen.chosen);
        let filled = (candidate.probability.to_f64() * bar_width as f64).ceil() as usize;
        let is_real = eyes == Eyes::User && candidate.support == walk.run.user().demand().support();
        let remark = if is_real {
            "the real W"
        } else {
            candidate.verdict.as_ref().map_or("ruled out", |_| "")
        };
        Line::from(vec![
            Span::styled(
                format!("{}{}", mark.sign(), theme.pad(label, label_width)),
                theme.mark(mark),
            ),
            theme.span(&format!(" {}", "█".repeat(filled)), theme.accent()),
            theme.span(&"░".repeat(bar_width.saturating_sub(filled)), theme.faint()),
            theme.span(
                &format!(" {:<9} {remark}", candidate.probability.brief()),
                Style::new(),
            ),
        ])
    };
    let block = theme.frame(&format!("{}: {}", audit.observation.who(), audit.leak()));
    let block = block.title_bottom(theme.remark("the chance of each W, given the whole query"));
    let block = block.title_bottom(
        theme
            .remark(&window::beyond(&shown, audit.candidates.len()))
            .left_aligned(),
    );
    put_framed(frame, area, block, shown.iter().map(line).collect());
}
