//! Draws a form as a pop-up.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::form::{Control, Form, FormField};
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::{text_box, window};

const WIDTH: u16 = 76;
const HINT_WIDTH: usize = 26;

pub fn draw(area: Area, form: &Form) {
    let (theme, hotspots) = (area.theme, area.hotspots);
    let width = usize::from(area.width.min(WIDTH)).saturating_sub(2);
    let label_width = theme.widest(form.fields.iter().map(|field| &field.label));
    let hint_width = if width > 60 { HINT_WIDTH } else { 0 };
    let value_width = width.saturating_sub(label_width + hint_width + 4);
    let build = |place: usize| {
        let field = &form.fields[place];
        if field.hidden {
            return (0, Lines::new());
        }
        let focused = place == form.focus;
        let mark = if focused { Mark::Written } else { Mark::Plain };
        let mut line = Line::from(Span::styled(
            format!("{} {:label_width$} ", mark.sign(), field.label),
            theme.mark(mark),
        ));
        line.extend(value(field, focused, value_width, theme));
        line.push_span(Span::styled(
            format!(" {}", theme.fit(field.hint, hint_width)),
            theme.faint(),
        ));
        let fault = form.fault.iter().filter(|(at_fault, _)| *at_fault == place);
        let fault = fault.flat_map(|(_, message)| {
            theme.wrap(
                &format!("^ {message}"),
                width.saturating_sub(label_width + 4),
                6,
            )
        });
        let fault =
            fault.map(|part| Line::styled(format!("{:label_width$}   {part}", ""), theme.alarm()));
        let line = hotspots.line(line, Context::Form, Action::Pick(place));
        let lines: Lines = [line].into_iter().chain(fault).collect();
        (lines.len(), lines)
    };
    let shown = window::fill(
        area.height.saturating_sub(2).into(),
        window::around(form.focus, form.fields.len()),
        build,
    );
    let lines: Lines = shown.into_values().flatten().collect();
    area.pop_up(WIDTH, theme.frame(form.purpose.title), lines);
}

fn value(field: &FormField, focused: bool, width: usize, theme: Theme) -> Vec<Span<'static>> {
    match &field.control {
        Control::Choice(labels, chosen) => {
            vec![Span::raw(
                theme.pad(&format!("< {} >", labels[*chosen]), width),
            )]
        }
        Control::Text(input) if focused => text_box::spans(input, width, theme),
        Control::Text(input) => vec![Span::styled(
            theme.pad(input.value(), width),
            Style::new().underlined(),
        )],
    }
}
