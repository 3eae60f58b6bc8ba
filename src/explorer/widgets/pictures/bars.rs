//! The pictures that are bars: the rates, and the bound's shrinking shares.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::{DrawContext, Rendering};
use super::grid;
use crate::explorer::widgets::formulas::{gap, indented};
use crate::explorer::widgets::frames::Lines;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::pictures::rate_bars::{RateBar, RateBars};
use crate::story::pictures::reduction::Reduction;
use crate::text::bar::Bar;

const LONGEST_BAR: usize = 64;

pub fn rate_bars(
    context: DrawContext,
    rate_bars: &RateBars,
    (width, height): (usize, usize),
) -> Rendering {
    let theme = context.styles.theme;
    let figures = |rate_bar: &RateBar| format!(" {}", rate_bars.figures(rate_bar));
    let label_width = theme.widest(rate_bars.bars.iter().map(|it| &it.label)) + 2;
    let figures_width = theme.widest(rate_bars.bars.iter().map(figures));
    let room = width
        .saturating_sub(label_width + figures_width + 1)
        .min(LONGEST_BAR);

    let line = |(place, rate_bar): (usize, &RateBar)| {
        let style = if place + 1 == rate_bars.bars.len() {
            theme.strong()
        } else {
            Style::new()
        };
        let bar = rate_bars.bar(rate_bar, room);
        let [wanted, cover] = theme.bar(bar, theme.series(0), theme.series(1));
        Line::from(vec![
            Span::styled(
                theme.pad(&format!(" {}", rate_bar.label), label_width),
                style,
            ),
            wanted,
            cover,
            gap(room - bar.length),
            Span::styled(figures(rate_bar), style),
        ])
    };
    let mut lines: Lines = rate_bars
        .bars
        .iter()
        .enumerate()
        .flat_map(|rate_bar| [line(rate_bar), Line::default()])
        .collect();
    if let Some(rounds) = rate_bars.by_round() {
        let mut table = grid::draw(context, &rounds, (width, 3)).lines;
        table[0].spans[0] = Span::raw(theme.pad(" round", table[0].spans[0].width()));
        lines.extend(table);
    }
    Rendering {
        caption: "█ wanted, ░ cover and waste".into(),
        ..Rendering::new(&rate_bars.title, lines, height)
    }
}

pub fn reduction(
    context: DrawContext,
    reduction: &Reduction,
    (width, height): (usize, usize),
) -> Rendering {
    let styles = context.styles;
    let theme = context.styles.theme;
    let width = width.min(LONGEST_BAR).saturating_sub(1);
    let text = |formula: &Formula, style: Style, margin: usize| {
        styles.fit(formula, style, width.saturating_sub(margin))
    };
    let fetches = text(&reduction.means, Style::new(), 8);
    let mut inner = context.boxed(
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
    let mut lines = context.boxed(
        text(&reduction.task, theme.strong(), 4),
        inner,
        width,
        theme.series(1),
    );
    lines.extend([
        Line::default(),
        text(
            &"For each wanted symbol, that must download at least:".into(),
            Style::new(),
            0,
        ),
    ]);
    let label_width = theme.widest(reduction.shares.iter().map(|share| &share.reason)) + 1;
    let costs = reduction.shares.iter().map(|share| share.cost.to_f64());
    let room = width.saturating_sub(label_width + 10) as f64 / costs.fold(1.0, f64::max);
    lines.extend(reduction.shares.iter().enumerate().map(|(place, share)| {
        let length = (share.cost.to_f64() * room).ceil() as usize;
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
    Rendering::new("Why nothing beats the bound", indented(lines), height)
}
