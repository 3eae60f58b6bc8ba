//! The menu: the built-in lessons, then one place for a lecturer's own file.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::task::Task;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::{Lines, pop_up};
use crate::lesson::{self, Lesson, Listing};
use crate::protocol::random::Seed;

pub struct Menu {
    listings: Vec<Listing>,
    chosen: usize,
    seed: Option<Seed>,
}

impl Menu {
    pub fn new(seed: Option<Seed>) -> Self {
        Self {
            listings: lesson::catalogue(),
            chosen: 0,
            seed,
        }
    }

    /// With the lesson that follows this one chosen.
    pub fn after(lesson: &Lesson) -> Self {
        Self {
            chosen: lesson.place.map_or(0, |place| place + 1),
            ..Self::new(None)
        }
    }

    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        match action {
            Action::Move(motion) => {
                self.chosen = motion.apply(self.chosen, self.listings.len() + 1);
                return None;
            }
            Action::Pick(place) if place <= self.listings.len() => self.chosen = place,
            Action::Confirm => {}
            _ => return None,
        }
        Some(match self.listings.get(self.chosen) {
            Some(listing) => Effect::start(Task::OpenLesson {
                name: listing.name.into(),
                seed: self.seed,
                page: 0,
            }),
            None => Effect::AskForLessonFile,
        })
    }

    pub fn draw(&self, frame: &mut Frame, area: Rect, theme: Theme, hotspots: &Hotspots) {
        let titles = self
            .listings
            .iter()
            .map(|listing| listing.title.as_str())
            .chain(["Open a lesson file…"]);
        let line = |(place, title): (usize, &str)| {
            let mark = Mark::selected_if(place == self.chosen);
            let span = theme.span(
                &format!("{} {}  {title} ", mark.sign(), place + 1),
                theme.mark(mark),
            );
            Line::from(hotspots.span(span, Context::Menu, Action::Pick(place)))
        };
        let lines: Lines = titles.enumerate().map(line).collect();
        let block = theme
            .frame("Lessons")
            .title_bottom(theme.remark("about five minutes each"));
        pop_up(frame, area, 64, block, lines);
    }
}
