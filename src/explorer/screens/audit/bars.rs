//! A bar for each candidate W, and a second for a server that expects small coefficients.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::state::AuditScreen;
use crate::engine::algebra::Fraction;
use crate::engine::protocol::problem::database::Names;
use crate::explorer::action::{Action, Direction};
use crate::explorer::keymap::Context;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::gap;
use crate::explorer::widgets::frames::Area;
use crate::explorer::widgets::pictures::DrawContext;
use crate::explorer::widgets::window;
use crate::story::notation::formula::Formula;
use crate::story::notation::{centred_matrix, matrix};
use crate::text::bar::Bar;

const CHANCE_WIDTH: usize = 10;
const REMARK_WIDTH: usize = 11;
const LONGEST_BAR: usize = 60;

/// Draws the posterior of W as bars. `real` is the real W, if the viewer knows it.
pub fn draw(
    area: Area,
    screen: &AuditScreen,
    names: &Names,
    real: Option<&[usize]>,
    context: DrawContext,
) {
    let (audit, theme, (width, height)) = (&screen.audit, context.styles.theme, area.inside());
    // Cut short, a table's long names would make the sets look alike.
    let numbers = Names::default();
    let is_long = theme.width(&names.set(&audit.candidates[screen.chosen].support)) > width / 4;
    let names = if is_long { &numbers } else { names };
    let order = window::steady(
        &[screen.chosen],
        audit.candidates.len(),
        height.saturating_sub(1),
    );
    let build = |place: usize| {
        let candidate = &audit.candidates[place];
        let needs = match (&candidate.needs, &audit.if_small) {
            (None, _) => "".into(),
            (Some(needs), Some(_)) => centred_matrix(context.styles.setting.field, needs),
            (Some(needs), None) => matrix(needs),
        };
        (1, (names.set(&candidate.support), needs))
    };
    let order = [screen.chosen].into_iter().chain(order);
    let shown = window::fill(height.saturating_sub(1), order, build);
    let label_width = theme.widest(shown.values().map(|it| &it.0)).min(width / 4) + 2;
    let needs_width = theme.widest(shown.values().map(|it| &it.1)).min(width / 4);
    let needs_width = if needs_width > 0 {
        needs_width.max(7) + 3
    } else {
        0
    };
    let sets = 1 + usize::from(audit.if_small.is_some());
    let bar_width = (width.saturating_sub(label_width + needs_width + REMARK_WIDTH) / sets)
        .saturating_sub(CHANCE_WIDTH + 1)
        .min(LONGEST_BAR);
    let bar = |chance: &Fraction, colour: Style| {
        let [full, rest] = theme.bar(Bar::of(chance.to_f64(), bar_width), colour, theme.faint());
        [
            full,
            rest,
            Span::raw(theme.pad(&format!(" {}", chance.brief()), CHANCE_WIDTH + 1)),
        ]
    };
    let line = |(&place, (label, needs)): (&usize, &(Formula, Formula))| {
        let candidate = &audit.candidates[place];
        let mark = Mark::selected_if(place == screen.chosen);
        let remark = match candidate.verdict {
            _ if real == Some(&candidate.support) => Span::styled("the real W", theme.secret()),
            Ok(_) => Span::raw(""),
            Err(_) => Span::styled("ruled out", theme.faint()),
        };
        let label = Span::styled(
            format!("{}{}", mark.sign(), theme.pad(label, label_width - 2)),
            theme.mark(mark),
        );
        let mut line = Line::from(vec![
            label,
            gap(1),
            Span::raw(theme.pad(needs, needs_width)),
        ]);
        line.extend(bar(&candidate.probability, theme.series(0)));
        line.extend(
            audit
                .if_small
                .iter()
                .flat_map(|guess| bar(&guess.probabilities[place], theme.series(1))),
        );
        line.push_span(remark);
        context
            .hotspots
            .line(line, Context::Audit, Action::Consider(place))
    };
    let small = audit
        .leak_if_small()
        .map(|leak| format!("if V is small: {leak}"));
    let first = if audit.if_small.is_some() {
        "if V is random"
    } else {
        "chance"
    };
    let headings = [
        theme.pad(" W", label_width),
        theme.pad("needs V", needs_width),
        theme.pad(first, bar_width + CHANCE_WIDTH + 1),
        small.unwrap_or_default(),
    ];
    let lines = [Line::from(Span::styled(headings.concat(), theme.faint()))]
        .into_iter()
        .chain(shown.iter().map(line));
    let condition = if audit.if_small.is_some() && !audit.observation.knows_coefficients() {
        " if V is random"
    } else {
        ""
    };
    let block = theme.frame(&format!(
        "{}: {}{condition}",
        audit.observation.who(),
        audit.leak()
    ));
    let block = block.title_bottom(theme.remark("a bit is one halving of the choices for W"));
    let block = block.title_bottom(
        theme
            .remark(&window::beyond(&shown, audit.candidates.len()))
            .left_aligned(),
    );
    // A narrow hint bar has no room for this key.
    let by_message = theme.remark("Tab: by message").left_aligned();
    let by_message = context.hotspots.line(
        by_message,
        Context::Audit,
        Action::Select(Direction::Forward),
    );
    let block = match audit.is_sample() {
        true => block,
        false => block.title_bottom(by_message),
    };
    area.put_framed(block, lines.collect());
}
