//! The audit's switches, in a line for each kind.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::state::{AuditScreen, Switch};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::Lines;
use crate::explorer::widgets::window;

const LABEL_WIDTH: usize = 12;

pub fn meaning(switch: Switch) -> &'static str {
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
        Switch::ExpectsSmall => {
            "People type small numbers, so a server may favour the W that needs the smallest V."
        }
        Switch::TwoRuns => "The user asks for the same thing again, with new randomness.",
        Switch::Server(_) => "Servers that are ticked together collude: they pool their queries.",
    }
}

pub fn lines(screen: &AuditScreen, theme: Theme, width: u16, hotspots: &Hotspots) -> Lines {
    let switches = screen.switches();
    let build = |place: usize| {
        let name = match switches[place] {
            Switch::Safeguard(safeguard) => safeguard.to_string(),
            Switch::KnowsCoefficients => "know V".into(),
            Switch::ExpectsSmall => "expect a small V".into(),
            Switch::TwoRuns => "see the demand twice".into(),
            Switch::Server(server) => format!("server {}", server + 1),
        };
        let mark = Mark::selected_if(place == screen.switch);
        let is_on = screen.is_on(switches[place]);
        let text = format!("{}[{}] {name} ", mark.sign(), if is_on { 'x' } else { ' ' });
        let is_missing = !is_on && matches!(switches[place], Switch::Safeguard(_));
        let style = if is_missing {
            theme.alarm()
        } else {
            Style::new()
        }
        .patch(theme.mark(mark));
        let (size, span) = (text.len(), Span::styled(text, style));
        (
            size,
            hotspots.span(span, Context::Audit, Action::Flip(place)),
        )
    };
    let heading = |&place: &usize| match switches[place] {
        Switch::Safeguard(_) => " Safeguards",
        Switch::Server(_) => " Observers",
        _ => " Servers may",
    };
    let line = |(label, places): (&str, Vec<usize>)| {
        let order = window::around(screen.switch.saturating_sub(places[0]), places.len())
            .map(|place| places[place]);
        let room = usize::from(width).saturating_sub(LABEL_WIDTH + 2);
        let shown = window::fill(room, order, build);
        let more = (shown.len() < places.len()).then(|| theme.span("…", Style::new()));
        let label = Span::styled(theme.pad(label, LABEL_WIDTH + 1), theme.strong());
        Line::from_iter([label].into_iter().chain(shown.into_values()).chain(more))
    };
    let kinds = (0..switches.len()).chunk_by(heading);
    kinds
        .into_iter()
        .map(|(label, places)| line((label, places.collect())))
        .collect()
}
