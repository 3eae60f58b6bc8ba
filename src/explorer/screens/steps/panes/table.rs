//! One server's pane: its query's rows, each with its answer.

use std::collections::BTreeMap;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::engine::wording::{count, counted};
use crate::explorer::action::{Action, Pane};
use crate::explorer::keymap::Context;
use crate::explorer::screens::steps::context::StepContext;
use crate::explorer::theme::Mark;
use crate::explorer::widgets::formulas::{abreast, padded};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::window;
use crate::story::notation::formula::Formula;
use crate::story::{Activity, Eyes, RowValue};

const NOT_SENT: &str = "not sent";
/// The most columns for a row's formula. A longer one is cut, or wrapped when zoomed.
const LONGEST_ROW: usize = 48;

/// How many columns narrower than [`Measures::width`] a table can be and still show both forms.
/// That width allows for "not sent", which only stands beside short rows.
const SQUEEZE: u16 = 6;

/// A row's formula as it is listed, and a second form to show beside it where there is room.
fn forms(step_context: &StepContext, server: usize, index: usize) -> (Formula, Option<Formula>) {
    let (story, view) = (step_context.story, step_context.view);
    let label = story.row(view.at, server, index).label;
    let is_writing = story.timeline().locate(view.at).0.activity == Activity::Table;
    match story.rule_form(index).filter(|_| view.rule_forms) {
        Some(by_rule) => (by_rule, Some(label)),
        // The disguise comes later, so it shows only to a user who asks for it.
        None if is_writing && !view.sent_forms => (label, None),
        None => (label, story.sent_form(server, index)),
    }
}

/// The widths of a table's columns, if it has all the room that it wants.
#[derive(Clone, Copy)]
pub struct Measures {
    gutter: usize,
    label: usize,
    /// The width of a row's second form, or 0 if the rows are listed as they are sent.
    sent: usize,
    value: usize,
}

impl Measures {
    /// Measures the tables. Rows grow from round to round, so only the last few are measured.
    pub fn of(step_context: &StepContext) -> Self {
        let (story, theme) = (step_context.story, step_context.theme);
        let setting = story.setting();
        let mut measures = Self {
            gutter: setting.rounds().to_string().len() + 1,
            label: NOT_SENT.len(),
            sent: 0,
            value: setting
                .field
                .modulus()
                .to_string()
                .len()
                .max(NOT_SENT.len()),
        };
        let width = |form: Formula| (theme.width(&form) + 1).min(LONGEST_ROW);
        for server in story.servers().take(setting.asked_servers().min(4)) {
            let rows = 0..story.row_count(story.timeline().last(), server);
            for index in rows.rev().take(4) {
                let (label, sent) = forms(step_context, server, index);
                measures.label = measures.label.max(width(label));
                measures.sent = measures.sent.max(sent.map_or(0, width));
            }
        }
        measures
    }

    /// The table's full width, with the frame, and with both forms of each row if there are two.
    pub fn width(self) -> u16 {
        (self.gutter + self.label + self.sent + 2 * usize::from(self.sent > 0) + self.value + 2)
            as u16
    }
}

/// Draws a server's table. Returns the screen line of the first row that the step reads, if shown.
pub fn draw(area: Area, step_context: &StepContext, server: usize) -> Option<u16> {
    let (story, view, theme) = (step_context.story, step_context.view, step_context.theme);
    let (width, height) = area.inside();
    let total = story.row_count(view.at, server);
    let servers = story.setting().shape.servers();
    let title = if servers > 2 {
        format!("Server {}/{servers}", server + 1)
    } else {
        format!("Server {}", server + 1)
    };
    let name = area.part(Rect::new(area.x, area.y, title.len() as u16 + 3, 1));
    area.hotspots
        .click(*name, Context::Faults, Action::Pick(server));
    let conduct = story.conduct(server).label();
    let mut block = theme.frame(&title);
    if let Some(conduct) = conduct {
        block = block.title(Span::styled(format!("{conduct} "), theme.alarm()));
    }
    if total == 0 {
        let idle = if story.setting().rows_sent(server) > 0 {
            "No rows yet."
        } else {
            "Not asked."
        };
        let lines = theme.paragraph(idle, width as u16, theme.faint());
        area.put_framed(block, lines);
        return None;
    }
    let measures = Measures::of(step_context);
    let mut needed = step_context.needed_in(Pane::Table(server));
    let both_forms = measures.sent > 0 && measures.width() <= area.width + SQUEEZE;
    let build = |index: usize| {
        let lines = row_lines(step_context, (server, index), measures, both_forms, area);
        (lines.len(), lines)
    };
    let first_read = needed
        .first()
        .copied()
        .filter(|&index| step_context.mark(story.row(view.at, server, index).cell) == Mark::Read);
    // A table that the step leaves alone shows the same rows as one that it touches.
    if needed.is_empty() {
        let first = step_context.places_in_tables().next();
        needed.extend(first.map(|(_, index)| index).filter(|&index| index < total));
    }
    let nearby = window::steady(&needed, total, height);
    let shown = window::gather(height, &needed, nearby, build);
    let traffic = match story.traffic(view.at, server) {
        (sent, 0) if view.eyes != Eyes::User => format!("{} received", count(sent)),
        (0, _) => counted(total, "row"),
        (sent, 0) => format!("{} of {} sent", count(sent), count(total)),
        (sent, answered) => format!("{}/{} answers", count(answered), count(sent)),
    };
    let beyond = window::beyond(&shown, total);
    let heading = if both_forms && view.rule_forms && story.rule_form(0).is_some() {
        "the rule → you write → its answer"
    } else if both_forms {
        "you write → it sees → its answer"
    } else {
        "row → answer"
    };
    let heading = Some(heading)
        .filter(|heading| conduct.is_none() && theme.width(*heading) + title.len() + 4 <= width)
        .unwrap_or("");
    block = block
        .title(theme.remark(heading))
        .title_bottom(theme.remark(&traffic));
    if theme.width(&beyond) + traffic.len() + 4 <= width {
        block = block.title_bottom(theme.remark(&beyond).left_aligned());
    }
    let gaps: BTreeMap<usize, usize> = window::gaps(&shown).collect();
    let (mut lines, mut read_at) = (Lines::new(), None);
    for (index, own) in shown {
        lines.extend(
            gaps.get(&index)
                .map(|&left_out| window::gap_line(theme, left_out)),
        );
        read_at = read_at.or((first_read == Some(index)).then(|| area.y + 1 + lines.len() as u16));
        lines.extend(own);
    }
    area.put_framed(block, lines);
    read_at.filter(|&line| line + 1 < area.bottom())
}

/// The lines of one row: the round's number, a mark, the label and the value, then any overflow.
fn row_lines(
    step_context: &StepContext,
    (server, index): (usize, usize),
    measures: Measures,
    both_forms: bool,
    area: Area,
) -> Lines {
    let (view, theme, styles) = (step_context.view, step_context.theme, step_context.styles);
    let (width, height) = area.inside();
    let row = step_context.story.row(view.at, server, index);
    let (label, sent) = forms(step_context, server, index);
    let mark = step_context.mark(row.cell);
    let style = if mark == Mark::Plain && row.value == RowValue::NotSent {
        theme.faint()
    } else {
        theme.mark(mark)
    };
    let value = match row.value {
        RowValue::Awaited => String::new(),
        RowValue::Answer(symbol) => symbol.to_string(),
        RowValue::NotSent => NOT_SENT.into(),
        RowValue::Lost => "?".into(),
        RowValue::Restored(symbol) => format!("({symbol})"),
    };
    // An answer stays near its row, however wide the pane is.
    let natural = measures.label + measures.value + if both_forms { measures.sent + 2 } else { 0 };
    let is_unbounded = step_context.is_zoomed() && measures.label == LONGEST_ROW;
    let free = width.saturating_sub(measures.gutter);
    let room = if is_unbounded {
        free
    } else {
        free.min(natural)
    };
    // A long symbol goes below its row, so that neither is cut.
    let (beside, below) = if value.len() > room / 2 {
        ("", Some(&value))
    } else {
        (value.as_str(), None)
    };
    let label_room = room.saturating_sub(beside.len() + usize::from(!beside.is_empty()));
    let arrow = || Line::from(theme.span("→ ", theme.faint()));
    let sent = sent.filter(|_| both_forms || view.sent_forms);
    let mut texts = match &sent {
        Some(sent) if both_forms => {
            let rest = label_room.saturating_sub(measures.label + arrow().width());
            vec![abreast([
                padded(styles.fit(&label, style, measures.label), measures.label),
                arrow(),
                styles.fit(sent, style, rest),
            ])]
        }
        _ if step_context.is_zoomed() => styles.wrap(
            &styles.squeezed(&label, style, label_room),
            label_room,
            height.max(1),
        ),
        _ => vec![styles.fit(&label, style, label_room)],
    };
    texts[0] = abreast([
        padded(texts[0].clone(), room - beside.len()),
        Span::styled(beside.to_string(), style).into(),
    ]);
    if let Some(sent) = sent.filter(|_| !both_forms) {
        let sent = styles.squeezed(&sent, style, free.saturating_sub(3));
        texts.extend(styles.wrap(&abreast([arrow(), sent]), free, 3));
    }
    if let Some(value) = below {
        texts.push(Span::styled(format!("{:>room$}", theme.fit(value, room)), style).into());
    }
    let number = if row.opens_round {
        (row.round + 1).to_string()
    } else {
        String::new()
    };
    let line = |(part, text): (usize, Line<'static>)| {
        let (number, mark) = if part == 0 {
            (number.as_str(), mark)
        } else {
            ("", Mark::Plain)
        };
        let number = Span::styled(format!("{number:>0$}", measures.gutter - 1), theme.faint());
        step_context.cell_line(
            abreast([number.into(), styles.gutter(mark, None).into(), text]),
            row.cell,
        )
    };
    texts.into_iter().enumerate().map(line).collect()
}
