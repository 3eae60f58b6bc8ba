//! A lesson's page below the screen, and the menu of lessons.

use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::{Lines, explanation, pop_up};
use crate::explorer::app::App;
use crate::explorer::course::{Course, Menu};
use crate::explorer::theme::{Mark, Theme};

pub fn lines(app: &App, theme: Theme, width: u16) -> Lines {
    let Some(Course {
        lesson,
        page,
        verdict,
    }) = &app.course
    else {
        return Lines::new();
    };
    let shown = &lesson.pages[*page];
    let changed = if Arc::ptr_eq(&shown.session, &app.session) {
        ""
    } else {
        " (you changed the run)"
    };
    let heading = theme.fit(
        &format!(
            " Page {} of {}: {}{changed} ",
            page + 1,
            lesson.pages.len(),
            lesson.title
        ),
        width.into(),
    );
    let mut rule = Line::styled(heading, theme.mark(Mark::Selected));
    rule.push_span(" ".repeat(usize::from(width).saturating_sub(rule.width())));
    let mut lines = vec![rule];
    lines.extend(theme.paragraph(&shown.text, width, Style::new()));
    lines.extend(
        app.asking
            .iter()
            .filter(|asking| asking.from_lesson)
            .flat_map(|asking| explanation::question(asking, theme, width)),
    );
    lines.extend(
        verdict
            .iter()
            .flat_map(|verdict| theme.paragraph(verdict, width, theme.accent())),
    );
    lines
}

pub fn draw_menu(frame: &mut Frame, area: Rect, menu: &Menu, theme: Theme) {
    let titles = menu
        .entries
        .iter()
        .map(|entry| entry.title.as_str())
        .chain(["Open a lesson file…"]);
    let line = |(place, title): (usize, &str)| {
        let mark = Mark::selected_if(place == menu.chosen);
        Line::from(theme.span(
            &format!("{} {}  {title} ", mark.sign(), place + 1),
            theme.mark(mark),
        ))
    };
    let lines: Lines = titles.enumerate().map(line).collect();
    pop_up(
        frame,
        area,
        64,
        theme
            .frame("Lessons")
            .title_bottom(theme.remark("about five minutes each")),
        lines,
    );
}
