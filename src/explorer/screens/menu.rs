//! A menu: a list of things to open, over the screen.

use ratatui::text::{Line, Span};

use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::widgets::frames::{Area, Lines};
use crate::explorer::widgets::{choices, window};
use crate::scenario::Session;

const FINISHED: &str = "finished";
/// How many items, from the top, can be opened with a digit key. The tenth has 0.
const NUMBERED: usize = 10;

pub struct MenuItem {
    label: String,
    remark: String,
    /// Whether the lesson or puzzle is finished, or `None` for an item that cannot be finished.
    pub is_finished: Option<bool>,
    /// The progress and score shown after the item, such as "at page 3, 2/2".
    pub standing: String,
    pub follows_gap: bool,
    open: Box<dyn Fn(&Session) -> Effect>,
    /// Opens a lesson at its first page, whatever progress is stored.
    pub open_afresh: Option<Box<dyn Fn() -> Effect>>,
}

impl MenuItem {
    pub fn new(label: &str, remark: &str, open: impl Fn(&Session) -> Effect + 'static) -> Self {
        Self {
            label: label.into(),
            remark: remark.into(),
            is_finished: None,
            standing: String::new(),
            follows_gap: false,
            open: Box::new(open),
            open_afresh: None,
        }
    }
}

pub struct Menu {
    pub title: &'static str,
    pub footnote: &'static str,
    pub width: u16,
    pub is_numbered: bool,
    pub items: Vec<MenuItem>,
    pub chosen: usize,
}

impl Menu {
    /// A menu with its first unfinished item chosen, searching from index `from` and wrapping.
    pub fn new(
        title: &'static str,
        footnote: &'static str,
        items: Vec<MenuItem>,
        from: usize,
    ) -> Self {
        let from = from.min(items.len());
        let unfinished = (from..items.len())
            .chain(0..from)
            .find(|&it| items[it].is_finished == Some(false));
        Self {
            title,
            footnote,
            width: 72,
            is_numbered: true,
            items,
            chosen: unfinished.unwrap_or(0),
        }
    }

    /// The menu's active key contexts, from the innermost out.
    pub fn contexts(&self) -> Vec<Context> {
        let is_lesson = self.items[self.chosen].open_afresh.is_some();
        let lesson = is_lesson.then_some(Context::ListedLesson);
        [Context::Menu].into_iter().chain(lesson).collect()
    }

    pub fn handle(&mut self, action: Action, session: &Session) -> Option<Effect> {
        match action {
            Action::Move(motion) => self.chosen = motion.apply(self.chosen, self.items.len()),
            Action::Pick(place) if place < self.items.len() => {
                self.chosen = place;
                return self.handle(Action::Confirm, session);
            }
            Action::Confirm => return Some((self.items[self.chosen].open)(session)),
            Action::StartAfresh => return Some(self.items[self.chosen].open_afresh.as_ref()?()),
            _ => {}
        }
        None
    }

    pub fn draw(&self, area: Area) {
        let (theme, hotspots) = (area.theme, area.hotspots);
        let (width, height) = area.inside();
        let width = width.min(usize::from(self.width) - 2);
        let label = |place: usize| match place {
            _ if !self.is_numbered => self.items[place].label.clone(),
            ..NUMBERED => format!("{:<2} {}", place + 1, self.items[place].label),
            _ => format!("   {}", self.items[place].label),
        };
        let standing = |item: &MenuItem| {
            let finished = Some(FINISHED).filter(|_| item.is_finished == Some(true));
            Vec::from_iter(
                finished
                    .into_iter()
                    .chain(Some(&*item.standing).filter(|it| !it.is_empty())),
            )
            .join(", ")
        };
        let longest = theme.widest(self.items.iter().map(standing));
        let widths = match self.items.iter().all(|item| item.remark.is_empty()) {
            true => [width.saturating_sub(longest + 5), 0],
            false => [theme.widest((0..self.items.len()).map(label)), width],
        };
        let build = |place: usize| {
            let item = &self.items[place];
            let mut line = choices::line(
                [&label(place), &item.remark],
                widths,
                place == self.chosen,
                theme,
            );
            line.push_span(Span::styled(
                standing(item),
                if item.is_finished == Some(true) {
                    theme.success()
                } else {
                    theme.faint()
                },
            ));
            let line = hotspots.line(line, Context::Menu, Action::Pick(place));
            let lines: Lines = item
                .follows_gap
                .then(Line::default)
                .into_iter()
                .chain([line])
                .collect();
            (lines.len(), lines)
        };
        let shown = window::fill(height, window::around(self.chosen, self.items.len()), build);
        let block = theme
            .frame(self.title)
            .title_bottom(theme.remark(self.footnote))
            .title_bottom(
                theme
                    .remark(&window::beyond(&shown, self.items.len()))
                    .left_aligned(),
            );
        area.pop_up(self.width, block, shown.into_values().flatten().collect());
    }
}
