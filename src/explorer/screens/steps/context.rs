//! What the current stop or step, or the selection, marks and keeps in sight.

use itertools::Itertools;
use ratatui::text::{Line, Span};

use super::state::StepsScreen;
use super::viewpoint::{Pane, Place, Viewpoint};
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::formulas::FormulaStyle;
use crate::explorer::widgets::frames::Area;
use crate::story::Story;
use crate::story::pictures::Picture;
use crate::story::steps::cell::Cell;
use crate::story::steps::note::Note;

/// All that a pane of the steps screen draws from. It has a story, but no access to the run itself.
pub struct StepContext<'a> {
    pub story: &'a dyn Story,
    pub view: Viewpoint,
    pub theme: Theme,
    pub hotspots: &'a Hotspots,
    pub styles: FormulaStyle<'a>,
    pub note: Note,
    /// The step that the screen is about: this one, or the next if a question hides it.
    pub about: usize,
    pub has_preface: bool,
    selected: Option<Cell>,
    /// The places to keep in sight, the most important first.
    places: Vec<Place>,
}

impl<'a> StepContext<'a> {
    /// `stop_note` is the note of the stop that is shown, if one is.
    pub fn new(
        screen: &StepsScreen,
        story: &'a dyn Story,
        stop_note: Option<Note>,
        area: Area<'a>,
    ) -> Self {
        let (theme, hotspots) = (area.theme, area.hotspots);
        let view = screen.viewpoint;
        let selected = view.selection.and_then(|place| view.cell(story, place));
        let note = match (selected, screen.hidden_step()) {
            (Some(cell), _) => Note {
                writes: Vec::new(),
                ..story.inspect(view.at, cell)
            },
            // A question shows what the next step reads, and nothing else of it.
            (None, Some(step)) => Note {
                reads: story.note(step).reads,
                ..Note::default()
            },
            (None, None) => screen
                .preface
                .clone()
                .or(stop_note)
                .unwrap_or_else(|| story.note(view.at)),
        };
        let places = view
            .selection
            .into_iter()
            .chain(view.places(story, &note))
            .collect();
        Self {
            story,
            view,
            theme,
            styles: FormulaStyle {
                struck: view.struck.filter(|_| view.zoom.is_some()),
                ..FormulaStyle::new(theme, story.setting(), Some(story))
            },
            about: screen.hidden_step().unwrap_or(view.at),
            has_preface: screen.preface.is_some(),
            hotspots,
            note,
            selected,
            places,
        }
    }

    pub fn mark(&self, cell: Cell) -> Mark {
        let among = |cells: &[Cell]| cells.iter().any(|other| other.covers(cell));
        match () {
            () if self.selected == Some(cell) => Mark::Selected,
            () if among(&self.note.writes) => Mark::Written,
            () if among(&self.note.reads) => Mark::Read,
            () => Mark::Plain,
        }
    }

    /// Makes a span select `cell` when it is clicked.
    pub fn cell_span(&self, span: Span<'static>, cell: Cell) -> Span<'static> {
        self.hotspots
            .span(span, Context::Steps, Action::Inspect(cell))
    }

    pub fn cell_line(&self, line: Line<'static>, cell: Cell) -> Line<'static> {
        self.hotspots
            .line(line, Context::Steps, Action::Inspect(cell))
    }

    pub fn places_in(&self, pane: Pane) -> impl Iterator<Item = Place> {
        self.places
            .iter()
            .copied()
            .filter(move |place| place.pane == pane)
    }

    pub fn places_in_tables(&self) -> impl Iterator<Item = (usize, usize)> {
        self.places.iter().filter_map(|place| {
            if let Pane::Table(server) = place.pane {
                Some((server, place.index))
            } else {
                None
            }
        })
    }

    /// The indices in a pane that must show, the most important first. A range gives its first few.
    pub fn needed_in(&self, pane: Pane) -> Vec<usize> {
        const OF_A_RANGE: usize = 32;
        let starts = self.places_in(pane).map(|place| place.index);
        let range = |cell: &Cell| match (*cell, pane) {
            (Cell::Lines { key, start, end }, Pane::Parameters) => {
                let first = self.story.line_index(self.view.at, key, start);
                first..first + end - start
            }
            (Cell::Round { start, end }, Pane::Table(_)) => {
                self.story.rows_before(start)..self.story.rows_before(end)
            }
            _ => 0..0,
        };
        let ranges = self
            .note
            .writes
            .iter()
            .chain(&self.note.reads)
            .flat_map(|cell| range(cell).take(OF_A_RANGE));
        let total = self.view.count(self.story, pane);
        starts
            .chain(ranges)
            .filter(|&index| index < total)
            .unique()
            .collect()
    }

    /// The grid of the table's positions, if the step has one and `t` or a lesson asks for it.
    pub fn rule_picture(&self) -> Option<Picture> {
        let is_asked = self.view.rule_forms || self.view.picture_asked;
        is_asked.then(|| self.story.rule_picture(self.view.at))?
    }

    pub fn is_zoomed(&self) -> bool {
        self.view.zoom.is_some()
    }
}
