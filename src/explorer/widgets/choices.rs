//! One line of a list to choose from.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explorer::theme::{Mark, Theme};

/// One line of a list: `name` in `name_width` columns, then `remark` in what is left of `width`.
pub fn line(
    [name, remark]: [&str; 2],
    [name_width, width]: [usize; 2],
    chosen: bool,
    theme: Theme,
) -> Line<'static> {
    let mark = Mark::selected_if(chosen);
    let name = format!("{} {} ", mark.sign(), theme.pad(name, name_width));
    let remark = theme.pad(remark, width.saturating_sub(name_width + 4));
    let style = if chosen { Style::new() } else { theme.faint() };
    Line::from(vec![
        Span::styled(name, theme.mark(mark)),
        Span::styled(format!(" {remark}"), style),
    ])
}
