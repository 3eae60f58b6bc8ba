//! The menu of things to work on: the puzzles, then some designs.

use std::collections::BTreeSet;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::paint::{grade_sign, grade_style};
use crate::design::assignment::Assignment;
use crate::design::puzzle::Puzzle;
use crate::design::words::Grade;
use crate::error::Result;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::frames::pop_up;
use crate::explorer::widgets::window;
use crate::scenario::Session;

type Opener = fn(&Session) -> Result<Assignment>;

const DESIGNS: [(&str, Opener); 3] = [
    ("A blank design", |_| Ok(Assignment::blank())),
    ("The paper's Table I, with all 15 rows", |_| {
        Ok(Assignment::table_1())
    }),
    ("The tables of the run in the explorer", |session| {
        Assignment::of_run(session.walk.run.user())
    }),
];

pub struct Library {
    puzzles: Vec<Puzzle>,
    chosen: usize,
}

impl Library {
    /// With the first unsolved puzzle chosen, from the present one on.
    pub fn new(present: Option<&Puzzle>, solved: &BTreeSet<String>) -> Self {
        let puzzles = Puzzle::built_in();
        let is_present = |puzzle: &Puzzle| present.is_some_and(|it| it.name == puzzle.name);
        let first = puzzles.iter().position(is_present).unwrap_or(0);
        let mut onwards = (first..puzzles.len()).chain(0..first);
        let unsolved = onwards.find(|&place| !solved.contains(&puzzles[place].name));
        Self {
            chosen: unsolved.unwrap_or(puzzles.len()),
            puzzles,
        }
    }

    fn count(&self) -> usize {
        self.puzzles.len() + DESIGNS.len()
    }

    /// What was chosen, once something is.
    pub fn handle(&mut self, action: Action, session: &Session) -> Option<Result<Assignment>> {
        let count = self.count();
        let place = action.choose(&mut self.chosen, count)?;
        Some(match self.puzzles.get(place) {
            Some(puzzle) => Ok(puzzle.clone().into()),
            None => DESIGNS[place - self.puzzles.len()].1(session),
        })
    }

    pub fn draw(
        &self,
        frame: &mut Frame,
        area: Rect,
        solved: &BTreeSet<String>,
        theme: Theme,
        hotspots: &Hotspots,
    ) {
        let line = |place: usize| {
            let mark = Mark::selected_if(place == self.chosen);
            let puzzle = self.puzzles.get(place);
            let text = match puzzle {
                Some(puzzle) => format!("{}  {}", place + 1, puzzle.title),
                None => format!("   {}", DESIGNS[place - self.puzzles.len()].0),
            };
            let text = format!("{} {text} ", mark.sign());
            let span = theme.span(&text, theme.mark(mark));
            let mut line = Line::from(hotspots.span(span, Context::Menu, Action::Pick(place)));
            if puzzle.is_some_and(|puzzle| solved.contains(&puzzle.name)) {
                let tick = format!(" {} solved", grade_sign(Grade::Pass, theme));
                line.push_span(theme.span(&tick, grade_style(Grade::Pass, theme)));
            }
            let gap = (place == self.puzzles.len()).then(Line::default);
            let lines: Vec<Line> = gap.into_iter().chain([line]).collect();
            (lines.len(), lines)
        };
        let room = area.height.saturating_sub(2).into();
        let shown = window::fill(room, window::around(self.chosen, self.count()), line);
        let block = theme
            .frame("Puzzles and designs")
            .title_bottom(theme.remark("undo brings your work back"));
        pop_up(
            frame,
            area,
            64,
            block,
            shown.into_values().flatten().collect(),
        );
    }
}
