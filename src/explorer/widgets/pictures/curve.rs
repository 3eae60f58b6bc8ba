//! The repair: the true answers on a curve, a liar off it, and a silent server filled in.
//!
//! Mod q a polynomial has no smooth graph, so the curve is a sketch. The figures below it are the run's.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::{DrawContext, Rendering};
use crate::engine::wording::short_modulus;
use crate::explorer::widgets::frames::Lines;
use crate::story::pictures::{AnswerCurve, CurvePoint};

const LABEL: usize = 8;
const WIDEST_POINT: usize = 12;
const PLOT_HEIGHTS: (usize, usize) = (3, 6);
/// The bit of each dot of a Braille cell, by column and then from the top.
const DOTS: [[u32; 4]; 2] = [[1, 2, 4, 64], [8, 16, 32, 128]];

pub fn draw(
    context: DrawContext,
    curve: &AnswerCurve,
    (width, height): (usize, usize),
) -> Rendering {
    let theme = context.styles.theme;
    let each = (width.saturating_sub(LABEL) / curve.points.len()).clamp(1, WIDEST_POINT);
    let across = each * curve.points.len();
    let down = height
        .saturating_sub(3)
        .clamp(PLOT_HEIGHTS.0, PLOT_HEIGHTS.1);
    let is_level = curve.points.iter().map(|point| point.truth).all_equal();
    // The curve's distance from the top at a column. Both are counted in Braille dots.
    let depth = |column: usize| {
        let along = column as f64 / (2 * across) as f64;
        let fall = if is_level {
            0.6
        } else if curve.fixed_by == 2 {
            1.0 - along
        } else {
            (2.0 * along - 1.0).powi(2)
        };
        (fall * (4 * down - 1) as f64).round() as usize
    };
    let mut dots = vec![vec![0; across]; down];
    for column in 0..2 * across {
        dots[depth(column) / 4][column / 2] |= DOTS[column % 2][depth(column) % 4];
    }
    let cell = |&bits: &u32| match (bits, char::from_u32(0x2800 + bits)) {
        (1.., Some(braille)) => {
            Span::styled(theme.glyph(braille, '.').to_string(), theme.series(0))
        }
        _ => Span::raw(" "),
    };
    let mut plot: Vec<Vec<Span>> = dots
        .iter()
        .map(|row| row.iter().map(cell).collect())
        .collect();
    for (place, point) in curve.points.iter().enumerate() {
        let column = place * each + each.saturating_sub(1) / 2;
        let row = depth(2 * column) / 4;
        let is_true = point.said == Some(point.truth);
        let mark = if is_true {
            theme.glyph("●", "@")
        } else {
            theme.glyph("○", "o")
        };
        plot[row][column] = Span::styled(
            mark,
            if is_true {
                theme.strong()
            } else {
                theme.accent()
            },
        );
        if !is_true && point.said.is_some() {
            let off = if row >= down / 2 {
                row.saturating_sub(2)
            } else {
                (row + 2).min(down - 1)
            };
            (row.min(off) + 1..row.max(off)).for_each(|between| {
                plot[between][column] = Span::styled(theme.glyph("┊", ":"), theme.alarm())
            });
            plot[off][column] = Span::styled(theme.glyph("✗", "X"), theme.alarm());
        }
    }
    let labelled = |label: &str, spans: Vec<Span<'static>>| {
        Line::from_iter(
            [Span::styled(
                format!(" {label:<0$}", LABEL - 1),
                theme.faint(),
            )]
            .into_iter()
            .chain(spans),
        )
    };
    let figures = |label: &str, figure: &dyn Fn(&CurvePoint) -> (String, Style)| {
        let span = |(text, style): (String, Style)| {
            Span::styled(
                format!("{:^each$}", theme.fit(&text, each.max(2) - 1)),
                style,
            )
        };
        labelled(label, curve.points.iter().map(figure).map(span).collect())
    };
    let mut lines: Lines = plot.into_iter().map(|row| labelled("", row)).collect();
    lines.extend([
        figures("server", &|point| {
            ((point.server + 1).to_string(), theme.faint())
        }),
        figures("said", &|point| match point.said {
            Some(said) if said == point.truth => (said.to_string(), Style::new()),
            Some(said) => {
                let told = Some(format!("{said}, a lie")).filter(|told| told.len() < each);
                (told.unwrap_or(format!("{said}!")), theme.alarm())
            }
            None => ("nothing".into(), theme.alarm()),
        }),
        figures("true", &|point| {
            (
                point.truth.to_string(),
                if point.said == Some(point.truth) {
                    Style::new()
                } else {
                    theme.accent()
                },
            )
        }),
    ]);
    let title = format!(
        "Any {} true answers fix the {}",
        curve.fixed_by,
        if curve.fixed_by == 2 { "line" } else { "curve" }
    );
    Rendering {
        caption: format!(
            "a sketch: mod {} it wraps around",
            short_modulus(curve.modulus)
        ),
        ..Rendering::new(title, lines, height)
    }
}
