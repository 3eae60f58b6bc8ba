//! The map of the paper: a line for each of its results, which opens the page that shows it.

use ratatui::Frame;
use ratatui::layout::Rect;

use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::task::Task;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{inside, pop_up};
use crate::explorer::widgets::{choices, window};
use crate::lesson::paper::{Landmark, landmarks};

const WIDTH: u16 = 84;
const TITLE_WIDTH: usize = 11;

pub struct PaperMap {
    landmarks: Vec<Landmark>,
    chosen: usize,
}

impl PaperMap {
    pub fn new(chosen: usize) -> Self {
        Self {
            landmarks: landmarks(),
            chosen,
        }
    }

    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        let place = action.choose(&mut self.chosen, self.landmarks.len())?;
        Some(Effect::start(Task::OpenLesson {
            name: self.landmarks[place].name(),
            seed: None,
            page: 0,
        }))
    }

    pub fn draw(&self, frame: &mut Frame, area: Rect, theme: Theme, hotspots: &Hotspots) {
        let (width, height) = inside(Rect {
            width: area.width.min(WIDTH),
            ..area
        });
        let build = |place: usize| {
            let Landmark { title, gist, .. } = &self.landmarks[place];
            let line = choices::line(
                [title, gist],
                [TITLE_WIDTH, width],
                place == self.chosen,
                theme,
            );
            (1, hotspots.line(line, Context::Paper, Action::Pick(place)))
        };
        let shown = window::fill(
            height,
            window::around(self.chosen, self.landmarks.len()),
            build,
        );
        let block = theme.frame("A map of Kazemi and Sprintson's paper");
        let block = block.title_bottom(theme.remark(&window::beyond(&shown, self.landmarks.len())));
        pop_up(frame, area, WIDTH, block, shown.into_values().collect());
    }
}
