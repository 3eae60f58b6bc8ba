//! The menu: the built-in lessons, a lecturer's own file, the map of the paper and the puzzles.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::design::puzzle::Puzzle;
use crate::explorer::action::Action;
use crate::explorer::effect::Effect;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::task::Task;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{inside, pop_up};
use crate::explorer::widgets::{choices, window};
use crate::lesson::logbook::{Exercise, Logbook};
use crate::lesson::{self, Listing};
use crate::protocol::random::Seed;

const WIDTH: u16 = 72;
const FINISHED: &str = "finished";
/// The items that a digit opens.
const NUMBERED: usize = 9;

enum MenuItem {
    Lesson(Listing),
    File,
    Paper,
    Puzzle(Box<Puzzle>),
}

pub struct Menu {
    /// Each with whether it has been finished.
    items: Vec<(MenuItem, bool)>,
    chosen: usize,
    pub seed: Option<Seed>,
}

impl Menu {
    /// It starts at the first lesson not yet finished, looking on from place `from` and then round.
    pub fn new(logbook: &Logbook, seed: Option<Seed>, from: usize) -> Self {
        let is_finished = |item: &MenuItem| match item {
            MenuItem::Lesson(listing) => logbook.has(Exercise::Lesson, listing.name),
            MenuItem::Puzzle(puzzle) => logbook.has(Exercise::Puzzle, &puzzle.name),
            MenuItem::File | MenuItem::Paper => false,
        };
        let (lessons, puzzles) = (lesson::catalogue(), Puzzle::built_in());
        let mut order = (from..lessons.len()).chain(0..from.min(lessons.len()));
        let items = lessons
            .into_iter()
            .map(MenuItem::Lesson)
            .chain([MenuItem::File, MenuItem::Paper]);
        let items = items.chain(
            puzzles
                .into_iter()
                .map(|puzzle| MenuItem::Puzzle(puzzle.into())),
        );
        let items: Vec<(MenuItem, bool)> = items
            .map(|item| {
                let finished = is_finished(&item);
                (item, finished)
            })
            .collect();
        Self {
            chosen: order.find(|&place| !items[place].1).unwrap_or(0),
            items,
            seed,
        }
    }

    pub fn handle(&mut self, action: Action) -> Option<Effect> {
        let place = action.choose(&mut self.chosen, self.items.len())?;
        Some(match &self.items[place].0 {
            MenuItem::Lesson(listing) => Effect::start(Task::OpenLesson {
                name: listing.name.into(),
                seed: self.seed,
                page: 0,
            }),
            MenuItem::File => Effect::AskForLessonFile,
            MenuItem::Paper => Effect::ShowPaperMap,
            MenuItem::Puzzle(puzzle) => Effect::Pose(puzzle.clone()),
        })
    }

    pub fn draw(&self, frame: &mut Frame, area: Rect, theme: Theme, hotspots: &Hotspots) {
        let (width, height) = inside(Rect {
            width: area.width.min(WIDTH),
            ..area
        });
        let build = |place: usize| {
            let (item, is_finished) = &self.items[place];
            let title = match item {
                MenuItem::Lesson(listing) => listing.title.clone(),
                MenuItem::File => "Open a lesson file…".into(),
                MenuItem::Paper => "A map of the paper".into(),
                MenuItem::Puzzle(puzzle) => format!("Puzzle: {}", puzzle.title),
            };
            let key = if place < NUMBERED {
                (place + 1).to_string()
            } else {
                " ".into()
            };
            let room = width.saturating_sub(FINISHED.len() + 5);
            let mut line = choices::line(
                [&format!("{key}  {title}"), ""],
                [room, 0],
                place == self.chosen,
                theme,
            );
            line.extend(is_finished.then(|| Span::styled(FINISHED, theme.success())));
            let gap = (matches!(item, MenuItem::File) || place == NUMBERED).then(Line::default);
            let lines: Vec<Line> = gap
                .into_iter()
                .chain([hotspots.line(line, Context::Menu, Action::Pick(place))])
                .collect();
            (lines.len(), lines)
        };
        let shown = window::fill(height, window::around(self.chosen, self.items.len()), build);
        let block = theme
            .frame("Lessons")
            .title_bottom(theme.remark("about ten minutes each"));
        let block = block.title_bottom(
            theme
                .remark(&window::beyond(&shown, self.items.len()))
                .left_aligned(),
        );
        pop_up(
            frame,
            area,
            WIDTH,
            block,
            shown.into_values().flatten().collect(),
        );
    }
}
