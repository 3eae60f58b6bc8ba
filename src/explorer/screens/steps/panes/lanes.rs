//! The decoding and database panes: lanes of symbols under their positions.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::engine::wording::count;
use crate::explorer::screens::steps::context::StepContext;
use crate::explorer::screens::steps::viewpoint::Pane;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::{abreast, gap, padded};
use crate::explorer::widgets::frames::{Lines, inside, put_framed};
use crate::explorer::widgets::window;
use crate::story::steps::cell::Cell;
use crate::story::steps::note::NO_DATABASE;
use crate::story::{LaneView, SymbolPane};

pub fn draw(frame: &mut Frame, area: Rect, step_context: &StepContext, symbol_pane: SymbolPane) {
    let (
        StepContext {
            story, view, theme, ..
        },
        (width, height),
    ) = (step_context, inside(area));
    let (title, tally) = if symbol_pane == SymbolPane::Decoding {
        ("Decoding", story.tally(view.at))
    } else {
        ("Database", String::new())
    };
    let block = theme.frame(title).title(theme.remark(&tally));
    let total = story.lane_count(view.at, symbol_pane);
    if total == 0 {
        let why = if symbol_pane == SymbolPane::Decoding {
            "Nothing to decode yet."
        } else {
            NO_DATABASE
        };
        return put_framed(
            frame,
            area,
            block,
            theme.paragraph(why, width as u16, theme.faint()),
        );
    }
    let touched: Vec<usize> = step_context
        .places_in(Pane::SymbolPane(symbol_pane))
        .map(|place| place.index)
        .collect();
    let fallback = if symbol_pane == SymbolPane::Decoding && story.timeline().last() == view.at {
        total
    } else {
        0
    };
    let order = touched.iter().copied().chain(window::around(
        touched.first().copied().unwrap_or(fallback),
        total,
    ));
    let lanes = window::fill(height.saturating_sub(1), order, |index| {
        (1, story.lane(view.at, symbol_pane, index))
    });
    let hidden = if lanes.len() < total {
        format!("{} of {} lines", lanes.len(), count(total))
    } else {
        String::new()
    };
    let lanes: Vec<LaneView> = lanes.into_values().collect();
    let label_width = lanes
        .iter()
        .map(|lane| theme.width(&lane.label))
        .max()
        .unwrap_or(0)
        .min(width / 4)
        + 2;
    let length = lanes.iter().map(|lane| lane.length).max().unwrap_or(0);
    let target = step_context
        .places_in(Pane::SymbolPane(symbol_pane))
        .next()
        .map_or(0, |place| place.column);
    let build = |column: usize| {
        let spans = column_spans(step_context, &lanes, column);
        (spans[0].width(), spans)
    };
    let room = width.saturating_sub(label_width);
    // A pane with height to spare continues the lanes in further bands below.
    let bands = ((height + 1) / (lanes.len() + 2)).max(1);
    let needed: Vec<usize> = step_context
        .places_in(Pane::SymbolPane(symbol_pane))
        .map(|place| place.column)
        .collect();
    let nearby = window::steady(&needed, length, room / build(target).0.max(1));
    let mut columns = window::gather(room, &needed, nearby, build);
    let gaps: Vec<usize> = window::gaps(&columns).map(|(column, _)| column).collect();
    let mut lines = Lines::new();
    let mut shown = 0;
    for band in 0..bands {
        lines.extend((band > 0).then(Line::default));
        let labels = [Line::default()]
            .into_iter()
            .chain(lanes.iter().map(|lane| {
                step_context
                    .styles
                    .fit(&lane.label, theme.strong(), label_width - 2)
            }));
        lines.extend(labels.enumerate().map(|(row, label)| {
            let cells = columns.iter().flat_map(|(column, spans)| {
                let parting = gaps
                    .contains(column)
                    .then(|| Span::styled(theme.glyph("┊", ":"), theme.faint()));
                parting.into_iter().chain([spans[row].clone()])
            });
            abreast([
                gap(1).into(),
                padded(label, label_width - 1),
                cells.collect(),
            ])
        }));
        shown += columns.len();
        let end = columns.keys().last().map_or(length, |last| last + 1);
        if end >= length || band + 1 == bands {
            break;
        }
        columns = window::fill(room, end..length, build);
    }
    let range = if shown < length {
        format!("{shown} of {} positions", count(length))
    } else {
        String::new()
    };
    put_framed(
        frame,
        area,
        block
            .title_bottom(theme.remark(&hidden).left_aligned())
            .title_bottom(theme.remark(&range)),
        lines,
    );
}

/// The spans of one column: the position, then each lane's symbol, all equally wide.
fn column_spans(
    step_context: &StepContext,
    lanes: &[LaneView],
    column: usize,
) -> Vec<Span<'static>> {
    let symbol = |lane: &LaneView| match column < lane.length {
        true => {
            let text = step_context
                .story
                .symbol(step_context.view.at, lane.lane, column)
                .unwrap_or(".".into());
            (
                text,
                step_context.mark(Cell::Symbol {
                    lane: lane.lane,
                    column,
                }),
            )
        }
        false => (String::new(), Mark::Plain),
    };
    let symbols: Vec<(String, Mark)> = lanes.iter().map(symbol).collect();
    let position = (column + 1).to_string();
    let width = symbols
        .iter()
        .map(|(text, _)| text.len())
        .fold(1, usize::max);
    let width = (width + 2).max(position.len() + 1);
    let cell = |(text, mark): (String, Mark)| {
        let text = match mark {
            Mark::Plain => format!("{text} "),
            Mark::Read => format!("*{text} "),
            Mark::Written | Mark::Selected => format!("[{text}]"),
        };
        Span::styled(format!("{text:>width$}"), step_context.theme.mark(mark))
    };
    [Span::styled(
        format!("{:>width$}", position + " "),
        step_context.theme.faint(),
    )]
    .into_iter()
    .chain(lanes.iter().zip(symbols).map(|(lane, symbol)| {
        step_context.cell_span(
            cell(symbol),
            Cell::Symbol {
                lane: lane.lane,
                column,
            },
        )
    }))
    .collect()
}
