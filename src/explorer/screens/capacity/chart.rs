//! The chart: a line for the bound and for each scheme's rate, against N, K, D, L or T.

use itertools::Itertools;
use ratatui::buffer::Buffer;
use ratatui::style::Color;
use ratatui::symbols::Marker;
use ratatui::text::Span;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Canvas};

use super::axes::{Axes, stamp};
use super::legend::{baseline_marker, marker};
use super::sizes::resized;
use super::state::CapacityScreen;
use crate::engine::capacity::Estimates;
use crate::explorer::action::{Action, Direction};
use crate::explorer::keymap::Context;
use crate::explorer::widgets::frames::Area;
use crate::story::bounds::has_baseline;

const LEAST_SIZE: (u16, u16) = (16, 4);
/// The zoomed chart keeps in sight every scheme that reaches this share of the bound.
const LEADING: f64 = 0.8;

/// A line of the chart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Curve {
    Baseline,
    Scheme(usize),
    Bound,
}

impl Curve {
    /// This curve's value at a point: the rate or, when zoomed, its share of the bound.
    fn rate(self, point: &Estimates, screen: &CapacityScreen) -> Option<f64> {
        let rate = match self {
            Self::Baseline => point.repeated,
            Self::Scheme(place) => point.rates[place]?,
            Self::Bound => point.bound,
        };
        Some(if screen.zoomed {
            rate / point.bound
        } else {
            rate
        })
    }
}

/// The lowest and the highest rate to show. When zoomed, schemes far behind run off the chart.
fn range(screen: &CapacityScreen, traces: &[Curve]) -> (f64, f64) {
    let rates = traces.iter().cartesian_product(&screen.curve);
    let rates = rates.filter_map(|(trace, (_, point))| trace.rate(point, screen));
    let (least, most) = rates.minmax().into_option().unwrap_or((0.0, 1.0));
    if !screen.zoomed {
        return (least, most);
    }
    let leading = traces.iter().filter_map(|&trace| {
        let share = trace.rate(&screen.figures.here, screen)?;
        (share >= LEADING || trace == Curve::Scheme(screen.chosen)).then_some(share)
    });
    let last = leading.fold(0.99, f64::min);
    (least.max(last - (1.0 - last) / 4.0), most)
}

/// Draws the chart's lines and markers on the same axes, so that equal rates fall on one cell.
struct Plot<'a> {
    screen: &'a CapacityScreen,
    axes: Axes,
}

impl Plot<'_> {
    /// How far below the top a curve lies at a point, in rows each cut into `parts`. A small offset
    /// stops rounding error from separating equal rates.
    fn depth(&self, trace: Curve, point: &Estimates, parts: u16) -> Option<f64> {
        let depth = self.axes.scale.depth(trace.rate(point, self.screen)?) + 1e-7;
        Some((depth * f64::from(parts)).floor().max(0.0))
    }

    fn draw_line(&self, buffer: &mut Buffer, trace: Curve) {
        let Axes { area, theme, .. } = self.axes;
        let (letter, style) = match trace {
            Curve::Bound => ('=', theme.strong()),
            Curve::Baseline => ('.', theme.faint()),
            Curve::Scheme(place) if place == self.screen.chosen => {
                ('.', theme.series(place).bold())
            }
            Curve::Scheme(place) => ('.', theme.series(place)),
        };
        let (pen, across, down) =
            theme.glyph((Marker::Braille, 2, 4), (Marker::Custom(letter), 1, 1));
        let right = area.width * across - 1;
        let top = area.height * down - 1;
        let dots = self.screen.curve.iter().map(|(value, point)| {
            let column = (self.axes.column(*value) - area.x) * across;
            Some((f64::from(column), self.depth(trace, point, down)?))
        });
        let segments = dots.tuple_windows().filter_map(|(from, to)| from.zip(to));
        let segments: Vec<((f64, f64), (f64, f64))> = segments.collect();
        // The bound is two dots thick.
        let thickness = if trace == Curve::Bound {
            down.min(2)
        } else {
            1
        };
        let paint = |context: &mut canvas::Context| {
            for (&((x1, from), (x2, to)), lift) in segments.iter().cartesian_product(0..thickness) {
                let [y1, y2] =
                    [from, to].map(|depth| f64::from(top) - (depth - f64::from(lift)).max(0.0));
                context.draw(&canvas::Line::new(x1, y1, x2, y2, Color::White));
            }
        };
        let mut layer = Buffer::empty(area);
        let canvas = Canvas::default().marker(pen).paint(paint);
        let canvas = canvas
            .x_bounds([0.0, right.into()])
            .y_bounds([0.0, top.into()]);
        canvas.render(area, &mut layer);
        for at in area.positions().filter(|&at| layer[at].symbol() != " ") {
            stamp(buffer, at.x, at.y, Span::styled(layer[at].symbol(), style));
        }
    }

    /// Draws the schemes' markers. Schemes that share a cell take turns along the axis, and the
    /// chosen scheme has its turn in the cursor's column.
    fn draw_markers(&self, buffer: &mut Buffer, traces: &[Curve]) {
        let (screen, mut last_column) = (self.screen, None);
        let chosen = Curve::Scheme(screen.chosen);
        let here = screen.curve.iter().position(|it| it.0 == screen.size());
        let here = here.unwrap_or(0);
        let others = (0..screen.curve.len()).filter(|&turn| turn != here);
        for turn in others.chain([here]) {
            let (value, point) = &screen.curve[turn];
            let column = self.axes.column(*value);
            if turn != here && last_column.is_some_and(|last: u16| column < last + 2) {
                continue;
            }
            last_column = Some(column);
            let rows = traces.iter().filter(|&&trace| trace != Curve::Bound);
            let rows = rows.filter_map(|&trace| Some((self.depth(trace, point, 1)? as u16, trace)));
            let rows = rows.filter(|&(row, _)| row < self.axes.area.height);
            for (row, mut sharing) in rows.into_group_map() {
                if sharing.len() > 1 {
                    sharing.retain(|&trace| trace != Curve::Baseline);
                }
                let first = sharing
                    .iter()
                    .position(|&trace| trace == chosen)
                    .unwrap_or(0);
                let span = match sharing[(first + turn.abs_diff(here)) % sharing.len()] {
                    Curve::Scheme(place) => marker(place, self.axes.theme),
                    _ => baseline_marker(self.axes.theme),
                };
                stamp(buffer, column, self.axes.area.y + row, span);
            }
        }
    }
}

pub fn draw(area: Area, screen: &CapacityScreen) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let ([(low, _), .., (high, _)] | [(low @ high, _)]) = screen.curve[..] else {
        return;
    };
    if area.width < LEAST_SIZE.0 || area.height < LEAST_SIZE.1 {
        return;
    }
    let others = (0..screen.figures.ratings.len()).filter(|&place| place != screen.chosen);
    let schemes = others.chain([screen.chosen]).map(Curve::Scheme);
    let baseline = has_baseline(screen.shape).then_some(Curve::Baseline);
    // In drawing order: later curves cover earlier ones.
    let traces: Vec<Curve> = baseline
        .into_iter()
        .chain(schemes)
        .chain([Curve::Bound])
        .collect();
    let (least, most) = range(screen, &traces);
    let axes = Axes::new(*area, (low, high), (least, most), theme);
    let plot = Plot { screen, axes };
    let (buffer, shape, axis) = (&mut *area.buffer.borrow_mut(), screen.shape, screen.axis);
    let current = screen.size();
    for y in plot.axes.area.top()..plot.axes.area.bottom() {
        let cursor = Span::styled(theme.glyph("┊", ":"), theme.faint());
        stamp(buffer, plot.axes.column(current), y, cursor);
    }
    traces
        .iter()
        .for_each(|&trace| plot.draw_line(buffer, trace));
    plot.draw_markers(buffer, &traces);
    plot.axes.draw_rate_axis(buffer);
    plot.axes.draw_size_axis(buffer, current);
    let points = screen
        .curve
        .iter()
        .map(|&(value, _)| (plot.axes.column(value) - area.x, value));
    let points: Vec<(u16, usize)> = points.collect();
    hotspots.drag(*area, Context::Capacity, move |column, _| {
        let nearest = points.iter().min_by_key(|(own, _)| own.abs_diff(column));
        let value = nearest.map_or(current, |it| it.1);
        Action::Reshape(resized(shape, axis, value), axis)
    });
    hotspots.wheel(*area, Context::Capacity, |direction| match direction {
        Direction::Back => Action::Adjust(Direction::Forward),
        Direction::Forward => Action::Adjust(Direction::Back),
    });
}
