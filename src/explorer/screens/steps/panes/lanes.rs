//! The decoding and database panes: lanes of symbols under their positions.

use ratatui::text::{Line, Span};

use crate::engine::wording::count;
use crate::explorer::screens::steps::context::StepContext;
use crate::explorer::screens::steps::viewpoint::Pane;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::{abreast, gap, padded};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::window;
use crate::story::steps::cell::Cell;
use crate::story::steps::note::NO_DATABASE;
use crate::story::{LaneView, SymbolPane};

pub fn draw(area: Area, step_context: &StepContext, symbol_pane: SymbolPane) {
    let (story, view, theme) = (step_context.story, step_context.view, step_context.theme);
    let (styles, (width, height)) = (step_context.styles, area.inside());
    let (title, tally, why_empty) = match symbol_pane {
        SymbolPane::Decoding => ("Decoding", story.tally(view.at), "Nothing to decode yet."),
        SymbolPane::Database => ("Database", String::new(), NO_DATABASE),
    };
    let block = theme.frame(title).title(theme.remark(&tally));
    let total = story.lane_count(view.at, symbol_pane);
    if total == 0 {
        let lines = theme.paragraph(why_empty, width as u16, theme.faint());
        return area.put_framed(block, lines);
    }
    let (touched, needed): (Vec<usize>, Vec<usize>) = step_context
        .places_in(Pane::SymbolPane(symbol_pane))
        .map(|place| (place.index, place.column))
        .unzip();
    let is_decoded = symbol_pane == SymbolPane::Decoding && story.timeline().last() == view.at;
    let fallback = if is_decoded { total } else { 0 };
    let nearby = window::around(touched.first().copied().unwrap_or(fallback), total);
    let order = touched.into_iter().chain(nearby);
    let lanes = window::fill(height.saturating_sub(1), order, |index| {
        (1, story.lane(view.at, symbol_pane, index))
    });
    let part = |shown: usize, all: usize, noun: &str| match shown < all {
        true => theme.remark(&format!("{shown} of {} {noun}", count(all))),
        false => theme.remark(""),
    };
    let block = block.title_bottom(part(lanes.len(), total, "lines").left_aligned());
    let lanes: Vec<LaneView> = lanes.into_values().collect();
    let widest = theme.widest(lanes.iter().map(|lane| &lane.label));
    let label_width = widest.min(width / 4) + 2;
    let length = lanes.iter().map(|lane| lane.length).max().unwrap_or(0);
    let target = needed.first().copied().unwrap_or(0);
    let build = |column: usize| {
        let spans = column_spans(step_context, &lanes, column);
        (spans[0].width(), spans)
    };
    let room = width.saturating_sub(label_width);
    // A pane with height to spare continues the lanes in further bands below.
    let bands = ((height + 1) / (lanes.len() + 2)).max(1);
    let nearby = window::steady(&needed, length, room / build(target).0.max(1));
    let mut columns = window::gather(room, &needed, nearby, build);
    let gaps: Vec<usize> = window::gaps(&columns).map(|(column, _)| column).collect();
    let mut lines = Lines::new();
    let mut shown = 0;
    for band in 0..bands {
        lines.extend((band > 0).then(Line::default));
        let label = |lane: &LaneView| styles.fit(&lane.label, theme.strong(), label_width - 2);
        let labels = [Line::default()].into_iter().chain(lanes.iter().map(label));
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
    let block = block.title_bottom(part(shown, length, "positions"));
    area.put_framed(block, lines);
}

/// The spans of one column: the position, then each lane's symbol, all equally wide.
fn column_spans(
    step_context: &StepContext,
    lanes: &[LaneView],
    column: usize,
) -> Vec<Span<'static>> {
    let (story, at, theme) = (step_context.story, step_context.view.at, step_context.theme);
    let symbol = |&LaneView { lane, length, .. }: &LaneView| {
        let cell = Cell::Symbol { lane, column };
        if column >= length {
            return (String::new(), Mark::Plain, cell);
        }
        let text = story.symbol(at, lane, column).unwrap_or(".".into());
        (text, step_context.mark(cell), cell)
    };
    let symbols: Vec<(String, Mark, Cell)> = lanes.iter().map(symbol).collect();
    let position = format!("{} ", column + 1);
    let width = symbols.iter().map(|it| it.0.len()).fold(1, usize::max);
    let width = (width + 2).max(position.len());
    let span = |(text, mark, cell): (String, Mark, Cell)| {
        let text = match mark {
            Mark::Plain => format!("{text} "),
            Mark::Read => format!("*{text} "),
            Mark::Written | Mark::Selected => format!("[{text}]"),
        };
        let span = Span::styled(format!("{text:>width$}"), theme.mark(mark));
        step_context.cell_span(span, cell)
    };
    let mut spans = vec![Span::styled(format!("{position:>width$}"), theme.faint())];
    spans.extend(symbols.into_iter().map(span));
    spans
}
