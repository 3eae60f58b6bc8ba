//! The rates against N, K, D or L. Each scheme is plotted by its letter, so no colour is needed.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::Line;
use ratatui::widgets::canvas::{self, Canvas};

use super::state::{CapacityScreen, LETTERS, sizes};
use crate::capacity::Estimates;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{Lines, put};
use crate::story::charset::Charset;
use crate::wording::count;

pub const LEAST_HEIGHT: u16 = 4;
const AXIS_WIDTH: u16 = 6;

/// The letter for a row of the table. The last row is the baseline.
pub fn key(place: usize, screen: &CapacityScreen) -> char {
    if place < screen.standings.len() {
        char::from(b'a' + place as u8)
    } else {
        'r'
    }
}

fn rate(point: &Estimates, place: usize) -> Option<f64> {
    point
        .rates
        .get(place)
        .copied()
        .unwrap_or(Some(point.repeated))
}

pub fn draw(frame: &mut Frame, area: Rect, screen: &CapacityScreen, theme: Theme) {
    let ([(low, _), .., (high, _)] | [(low @ high, _)]) = &screen.curve[..] else {
        return;
    };
    if area.height < LEAST_HEIGHT {
        return;
    }
    let plot = Rect {
        x: area.x + AXIS_WIDTH,
        width: area.width - AXIS_WIDTH - 1,
        height: area.height - 1,
        ..area
    };
    let top = screen
        .curve
        .iter()
        .map(|(_, point)| point.bound)
        .fold(0.0, f64::max);
    let (current, span) = (sizes(screen.shape)[screen.axis], (high - low).max(1) as f64);
    let across = |value: usize| (value - low) as f64 / span;
    let paint = |context: &mut canvas::Context| {
        for pair in screen.curve.windows(2) {
            let [(left, from), (right, to)] = pair else {
                continue;
            };
            context.draw(&canvas::Line::new(
                across(*left),
                from.bound,
                across(*right),
                to.bound,
                ratatui::style::Color::Reset,
            ));
        }
        // The chosen scheme goes last, so that it is never covered.
        for place in (0..screen.table.len())
            .rev()
            .filter(|&place| place != screen.chosen)
            .chain([screen.chosen])
        {
            let (letter, style) = match place == screen.chosen {
                true => (key(place, screen).to_ascii_uppercase(), theme.accent()),
                false => (key(place, screen), Style::new()),
            };
            // A label is put in the row above its point, so half a row centres it.
            let lift = top / f64::from(plot.height - 1) / 2.0;
            for (value, rate) in screen
                .curve
                .iter()
                .filter_map(|(value, point)| Some((*value, rate(point, place)?)))
            {
                context.print(
                    across(value),
                    (rate - lift).clamp(0.0, top),
                    Line::styled(letter.to_string(), style),
                );
            }
        }
    };
    let marker = if theme.charset == Charset::Ascii {
        Marker::Custom('.')
    } else {
        Marker::Braille
    };
    frame.render_widget(
        Canvas::default()
            .marker(marker)
            .x_bounds([0.0, 1.0])
            .y_bounds([0.0, top])
            .paint(paint),
        plot,
    );
    let scale = |row: u16| match row {
        0 => format!("{top:>5.2}│"),
        _ if row == plot.height - 1 => "    0│".into(),
        _ if row == plot.height / 2 => " rate│".into(),
        _ => "     │".into(),
    };
    let scale: Lines = (0..plot.height)
        .map(|row| Line::raw(theme.text(&scale(row))))
        .collect();
    put(
        frame,
        Rect {
            width: AXIS_WIDTH,
            ..area
        },
        scale,
    );
    let legend = format!(
        " {}: {} to {}; dots: the bound ",
        LETTERS[screen.axis],
        count(*low),
        count(*high)
    );
    let (width, marked) = (
        usize::from(plot.width),
        (across(current) * f64::from(plot.width - 1)) as usize,
    );
    let (left, right) = (marked, width - marked - 1);
    let side = |room: usize, holds: bool| {
        format!(
            "{:─^room$}",
            if holds {
                theme.fit(&legend, room)
            } else {
                String::new()
            }
        )
    };
    let axis = format!(
        "     └{}^{}",
        side(left, left > right),
        side(right, left <= right)
    );
    put(
        frame,
        Rect {
            y: plot.bottom(),
            height: 1,
            ..area
        },
        vec![Line::raw(theme.text(&axis))],
    );
}
