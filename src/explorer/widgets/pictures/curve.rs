//! The repair: the true answers on a curve, a liar off it, and a silent server filled in.
//!
//! Every point stands at its real value. Mod q a curve can wrap around, and its graph then zigzags.

use itertools::Itertools;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::context::{DrawContext, Rendering};
use crate::engine::wording::short_modulus;
use crate::explorer::widgets::frames::Lines;
use crate::story::pictures::{AnswerCurve, CurvePoint};

const LABEL: usize = 8;
const WIDEST_POINT: usize = 12;
const PLOT_HEIGHTS: (usize, usize) = (3, 8);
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
    let values = curve
        .points
        .iter()
        .flat_map(|it| [it.said, Some(it.truth)])
        .flatten();
    let (least, most) = values.minmax().into_option().unwrap_or_default();
    // Distances from the top and from the left are counted in Braille dots. A value at either end
    // of the range is in the middle of its line of text.
    let depth = |value: f64| {
        let fall = (most as f64 - value) / (most - least).max(1) as f64;
        (fall * (4 * down - 4) as f64 + 1.5).round() as usize
    };
    let centre = |place: usize| 2 * (place * each + each.saturating_sub(1) / 2);
    let mut dots = vec![vec![0; across]; down];
    for (place, (from, to)) in curve.points.iter().tuple_windows().enumerate() {
        for along in 0..2 * each {
            let rise = (to.truth as f64 - from.truth as f64) * along as f64 / (2 * each) as f64;
            let (column, depth) = (centre(place) + along, depth(from.truth as f64 + rise));
            dots[depth / 4][column / 2] |= DOTS[column % 2][depth % 4];
        }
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
        let (column, row) = (centre(place) / 2, depth(point.truth as f64) / 4);
        plot[row][column] = match point.said == Some(point.truth) {
            true => Span::styled(theme.glyph("●", "@"), theme.strong()),
            false => Span::styled(theme.glyph("○", "o"), theme.accent()),
        };
        if let Some(lie) = point.said.filter(|&said| said != point.truth) {
            let off = depth(lie as f64) / 4;
            (row.min(off) + 1..row.max(off)).for_each(|between| {
                plot[between][column] = Span::styled(theme.glyph("┊", ":"), theme.alarm())
            });
            plot[off][column] = Span::styled(theme.glyph("✗", "X"), theme.alarm());
        }
    }
    let labelled = |label: &str, spans: Vec<Span<'static>>| {
        let label = Span::styled(format!(" {label:<0$}", LABEL - 1), theme.faint());
        Line::from([vec![label], spans].concat())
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
    let end = |row: usize| match row {
        0 => theme.fit(&most, LABEL - 2),
        _ if row + 1 == down && least < most => theme.fit(&least, LABEL - 2),
        _ => String::new(),
    };
    let mut lines: Lines = (0..)
        .zip(plot)
        .map(|(row, spans)| labelled(&end(row), spans))
        .collect();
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
        figures("true", &|point| match point.said == Some(point.truth) {
            true => (point.truth.to_string(), Style::new()),
            false => (point.truth.to_string(), theme.accent()),
        }),
    ]);
    let title = format!(
        "Any {} true answers fix the {}",
        curve.fixed_by,
        if curve.fixed_by == 2 { "line" } else { "curve" }
    );
    // Over the whole numbers, a line has one slope from each server to the next.
    let slope = |(from, to): (&CurvePoint, &CurvePoint)| {
        (to.truth as f64 - from.truth as f64) / (to.server - from.server) as f64
    };
    let caption = match curve.points.iter().tuple_windows().map(slope).all_equal() {
        true => "each true answer is one step on from the last".into(),
        false => format!(
            "mod {}, so it can wrap around",
            short_modulus(curve.modulus)
        ),
    };
    Rendering {
        caption,
        ..Rendering::new(title, lines, height)
    }
}
