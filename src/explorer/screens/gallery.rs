//! The menu of runs to open: the built-in examples, then one place for a scenario file.

use ratatui::Frame;
use ratatui::layout::Rect;

use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::examples::EXAMPLES;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::task::Task;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{inside, pop_up};
use crate::explorer::widgets::{choices, window};

const WIDTH: u16 = 70;
const NAME_WIDTH: usize = 21;
const FILE: [&str; 2] = ["A scenario file…", "one that w saved, or your own"];

#[derive(Default)]
pub struct Gallery {
    chosen: usize,
}

impl Gallery {
    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        let place = action.choose(&mut self.chosen, EXAMPLES.len() + 1)?;
        Some(match EXAMPLES.get(place) {
            Some(example) => Effect::start(Task::OpenExample(example)),
            None => Effect::AskForScenarioFile,
        })
    }

    pub fn draw(&self, frame: &mut Frame, area: Rect, theme: Theme, hotspots: &Hotspots) {
        let (width, height) = inside(Rect {
            width: area.width.min(WIDTH),
            ..area
        });
        let build = |place: usize| {
            let [name, point] = EXAMPLES.get(place).map_or(FILE, |it| [it.name, it.point]);
            let (name, chosen) = (format!("{}  {name}", place + 1), place == self.chosen);
            let line = choices::line([&name, point], [NAME_WIDTH, width], chosen, theme);
            (1, hotspots.line(line, Context::Menu, Action::Pick(place)))
        };
        let shown = window::fill(
            height,
            window::around(self.chosen, EXAMPLES.len() + 1),
            build,
        );
        let block = theme.frame("Open");
        let block = block.title_bottom(theme.remark("u brings this run back"));
        pop_up(frame, area, WIDTH, block, shown.into_values().collect());
    }
}
