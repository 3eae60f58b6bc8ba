//! The pictures that are bars: the rate's ladder, and the bound's shrinking shares.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::{Easel, Rendering};
use super::grid;
use crate::explorer::widgets::formulas::{abreast, gap};
use crate::explorer::widgets::frames::Lines;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::pictures::rate_bars::{Ladder, Rung};
use crate::story::pictures::reduction::Reduction;
use crate::wording::bar::Bar;

const LONGEST_BAR: usize = 64;

pub fn ladder(easel: Easel, ladder: &Ladder, (width, height): (usize, usize)) -> Rendering {
    let theme = easel.ink.theme;
    let figures = |rung: &Rung| format!(" {}", ladder.figures(rung));
    let widest = |text: &dyn Fn(&Rung) -> String| {
        ladder
            .rungs
            .iter()
            .map(|rung| text(rung).len())
            .max()
            .unwrap_or(0)
    };
    let label_width = widest(&|rung| rung.label.clone()) + 2;
    let room = width
        .saturating_sub(label_width + widest(&figures) + 1)
        .min(LONGEST_BAR);

    let line = |(place, rung): (usize, &Rung)| {
        let style = if place + 1 == ladder.rungs.len() {
            theme.strong()
        } else {
            Style::new()
        };
        let bar = ladder.bar(rung, room);
        let [wanted, cover] = theme.bar(bar, theme.series(0), theme.series(1));
        Line::from(vec![
            Span::styled(theme.pad(&format!(" {}", rung.label), label_width), style),
            wanted,
            cover,
            gap(room - bar.length),
            Span::styled(figures(rung), style),
        ])
    };
    let mut lines: Lines = ladder
        .rungs
        .iter()
        .enumerate()
        .flat_map(|rung| [line(rung), Line::default()])
        .collect();
    if let Some(rounds) = ladder.by_round() {
        let mut table = grid::draw(easel, &rounds, (width, 3)).lines;
        table[0].spans[0] = Span::raw(theme.pad(" round", table[0].spans[0].width()));
        lines.extend(table);
    }
    Rendering {
        caption: "█ wanted, ░ cover and waste".into(),
        ..Rendering::new(&ladder.title, lines, height)
    }
}

pub fn reduction(
    easel: Easel,
    reduction: &Reduction,
    (width, height): (usize, usize),
) -> Rendering {
    let (ink, theme, width) = (
        easel.ink,
        easel.ink.theme,
        width.min(LONGEST_BAR).saturating_sub(1),
    );
    let text = |formula: &Formula, style: Style, margin: usize| {
        ink.fit(formula, style, width.saturating_sub(margin))
    };
    let fetches = text(&reduction.means, Style::new(), 8);
    let mut inner = easel.boxed(
        text(&"any private scheme".into(), theme.strong(), 8),
        vec![fetches],
        width.saturating_sub(4),
        theme.series(0),
    );
    inner.push(text(
        &phrase!["then ", reduction.ending.clone()],
        Style::new(),
        4,
    ));
    let mut lines = easel.boxed(
        text(&reduction.task, theme.strong(), 4),
        inner,
        width,
        theme.series(1),
    );
    lines.extend([
        Line::default(),
        text(
            &"The least download for that, for each wanted symbol:".into(),
            Style::new(),
            0,
        ),
    ]);
    let label_width = reduction
        .shares
        .iter()
        .map(|share| share.reason.len())
        .max()
        .unwrap_or(0)
        + 1;
    let room = width.saturating_sub(label_width + 10);
    lines.extend(reduction.shares.iter().enumerate().map(|(place, share)| {
        let length = (share.cost.to_f64() * room as f64).ceil() as usize;
        let bar = Bar::of(f64::from(place == 0), length);
        Line::from(vec![
            Span::raw(theme.pad(&share.reason, label_width)),
            theme.span(&bar, theme.series(place.min(1))),
            theme.span(&format!(" {}", share.cost.brief()), Style::new()),
        ])
    }));
    let costs = reduction
        .shares
        .iter()
        .map(|share| share.cost.brief())
        .chain((reduction.more > 0).then(|| "…".into()))
        .join(" + ");
    let bound = reduction.bound.brief();
    let verdicts = [
        format!("So the rate is at most 1/({costs}) = {bound}"),
        format!("So the rate is at most {bound}"),
    ];
    lines.extend(
        verdicts
            .iter()
            .find(|verdict| theme.width(*verdict) <= width)
            .map(|verdict| Line::from(theme.span(verdict, theme.strong()))),
    );
    let indented = lines.into_iter().map(|line| {
        if line.spans.is_empty() {
            line
        } else {
            abreast([gap(1).into(), line])
        }
    });
    Rendering::new("Why nothing does better", indented.collect(), height)
}
