//! What the steps screen shows: the stop or step, whose view it is, and what is selected or zoomed.

pub use crate::explorer::action::Pane;
use crate::explorer::action::{Direction, Motion};
use crate::story::steps::cell::{Cell, Lane};
use crate::story::steps::note::Note;
use crate::story::steps::stop::{Position, Stop};
use crate::story::{Eyes, Story, SymbolPane, Walkthrough};

/// With more servers than this, Tab visits only one table, and ←/→ reach the rest.
const TABBED_SERVERS: usize = 4;

/// A position in a pane: the index of a line, a row or a lane, and for a lane the column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub pane: Pane,
    pub index: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    /// The last step that has run.
    pub at: usize,
    /// The stop that is shown, or `None` if the screen shows step `at` by itself.
    pub stop: Option<Stop>,
    pub eyes: Eyes,
    pub selection: Option<Place>,
    pub zoom: Option<Pane>,
    pub database: bool,
    pub sent_forms: bool,
    /// Whether the tables name each position by the other letters of its row.
    pub rule_forms: bool,
    /// Whether a lesson asks for the step's picture, which may be the grid of that rule.
    pub picture_asked: bool,
    /// Whether the overview of who knows what is shown in place of the panes.
    pub overview: bool,
    /// The letter that a lesson has struck out of the zoomed tables.
    pub struck: Option<usize>,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            at: 0,
            stop: Some(Stop::FIRST),
            eyes: Eyes::User,
            selection: None,
            zoom: None,
            database: false,
            sent_forms: false,
            rule_forms: false,
            picture_asked: false,
            overview: false,
            struck: None,
        }
    }
}

impl Viewpoint {
    pub fn position(&self) -> Position {
        self.stop.map_or(Position::Step(self.at), Position::Stop)
    }

    pub fn move_to(&mut self, position: Position) {
        self.at = position.at();
        self.stop = position.stop();
        self.selection = None;
    }

    /// The note of the stop or step that is shown.
    fn note(&self, story: &dyn Story) -> Note {
        match self.stop {
            Some(stop) => story.stop(stop).note,
            None => story.note(self.at),
        }
    }

    /// Moves to the like position in another run, or else to the last that the run can show.
    pub fn fit(&mut self, walk: &Walkthrough, position: Position) {
        let (stops, horizon) = (&walk.timeline.stops, walk.horizon());
        self.move_to(match position {
            Position::Step(at) => Position::Step(at.min(horizon)),
            Position::Stop(stop) => {
                Position::Stop(stops.get(stop.index.min(stops.reached(horizon).index)))
            }
        });
        self.zoom = None;
        if matches!(self.eyes, Eyes::Server(server) if server >= walk.setting().shape.servers()) {
            self.eyes = Eyes::User;
        }
    }

    pub fn look(&mut self, direction: Direction, servers: usize) {
        let place = if let Eyes::Server(server) = self.eyes {
            server + 1
        } else {
            0
        };
        let next = direction.around(place, servers + 1);
        self.look_through(next.checked_sub(1).map_or(Eyes::User, Eyes::Server));
    }

    pub fn look_through(&mut self, eyes: Eyes) {
        (self.eyes, self.selection, self.zoom) = (eyes, None, None);
    }

    /// Which of the decoding and database panes to show when there is room for only one. The first
    /// step is about the database.
    pub fn symbol_pane(&self) -> SymbolPane {
        match self.selection {
            Some(Place {
                pane: Pane::SymbolPane(symbol_pane),
                ..
            }) => symbol_pane,
            _ if self.database || self.at == 0 || self.eyes != Eyes::User => SymbolPane::Database,
            _ => SymbolPane::Decoding,
        }
    }

    pub fn count(&self, story: &dyn Story, pane: Pane) -> usize {
        match pane {
            Pane::Parameters => story.line_count(self.at),
            Pane::Table(server) => story.row_count(self.at, server),
            Pane::SymbolPane(symbol_pane) => story.lane_count(self.at, symbol_pane),
        }
    }

    pub fn cell(&self, story: &dyn Story, place: Place) -> Option<Cell> {
        match place.pane {
            Pane::Parameters => story.line(self.at, place.index).map(|line| line.cell),
            Pane::Table(server) => Some(story.row(self.at, server, place.index).cell),
            Pane::SymbolPane(symbol_pane) => Some(Cell::Symbol {
                lane: story.lane(self.at, symbol_pane, place.index).lane,
                column: place.column,
            }),
        }
    }

    /// Where a cell starts, if it is on screen by now.
    pub fn place(&self, story: &dyn Story, cell: Cell) -> Option<Place> {
        let row = |server: usize, row: usize| (Pane::Table(server), story.rows_before(row), 0);
        let symbol = |lane: Lane, column: usize| {
            story
                .place_of(self.at, lane)
                .map(|(symbol_pane, index)| (Pane::SymbolPane(symbol_pane), index, column))
        };
        let (pane, index, column) = match cell {
            Cell::Lines { key, start, .. } => {
                (Pane::Parameters, story.line_index(self.at, key, start), 0)
            }
            Cell::Round { start, .. } => row(story.servers().start, start),
            Cell::Row { server, row: index } => row(server, index),
            Cell::Symbol { lane, column } => symbol(lane, column)?,
            Cell::Lane(lane) => symbol(lane, 0)?,
        };
        (index < self.count(story, pane)).then_some(Place {
            pane,
            index,
            column,
        })
    }

    /// The places that a note touches, the written ones first.
    pub fn places(&self, story: &dyn Story, note: &Note) -> Vec<Place> {
        const FOLLOWED: usize = 32;
        note.writes
            .iter()
            .take(FOLLOWED)
            .chain(note.reads.iter().take(FOLLOWED))
            .filter_map(|&cell| self.place(story, cell))
            .collect()
    }

    /// The pane in which this step happens.
    pub fn active_pane(&self, story: &dyn Story) -> Pane {
        let place = self
            .selection
            .or_else(|| self.places(story, &self.note(story)).first().copied());
        let busy = place
            .map(|place| place.pane)
            .filter(|_| self.at > 0 || self.selection.is_some());
        busy.unwrap_or(Pane::SymbolPane(self.symbol_pane()))
    }

    /// Selects the cell of `pane` that this step touches, or else the pane's first cell.
    pub fn select_in(&mut self, story: &dyn Story, pane: Pane) {
        let touched = self
            .places(story, &self.note(story))
            .into_iter()
            .find(|place| place.pane == pane);
        if self.count(story, pane) > 0 {
            self.selection = touched.or(Some(Place {
                pane,
                index: 0,
                column: 0,
            }));
            self.zoom = self.zoom.and(Some(pane));
        }
    }

    /// Whether the story has this pane. A click may come from a frame of another run or viewer.
    fn has(story: &dyn Story, pane: Pane) -> bool {
        !matches!(pane, Pane::Table(server) if !story.servers().contains(&server))
    }

    /// Where a cell that was clicked is, if it is still there.
    pub fn find(&self, story: &dyn Story, cell: Cell) -> Option<Place> {
        if matches!(cell, Cell::Row { server, .. } if !Self::has(story, Pane::Table(server))) {
            return None;
        }
        self.place(story, cell).filter(|place| match place.pane {
            Pane::SymbolPane(symbol_pane) => {
                place.column < story.lane(self.at, symbol_pane, place.index).length
            }
            _ => true,
        })
    }

    /// Scrolls a pane by moving its selection, which it keeps in sight. Lanes scroll sideways.
    pub fn scroll(&mut self, story: &dyn Story, pane: Pane, direction: Direction) {
        if !Self::has(story, pane) {
            return;
        }
        match (self.selection.is_some_and(|place| place.pane == pane), pane) {
            (false, _) => self.select_in(story, pane),
            (true, Pane::SymbolPane(_)) => self.move_selection(story, direction.sideways()),
            (true, _) => self.move_selection(story, direction.upright()),
        }
    }

    pub fn select_next_pane(&mut self, story: &dyn Story, direction: Direction) {
        let current = self.active_pane(story);
        let first = if let Pane::Table(server) = current {
            server
        } else {
            story.servers().start
        };
        let servers = if story.servers().len() > TABBED_SERVERS {
            first..first + 1
        } else {
            story.servers()
        };
        let shelves = [SymbolPane::Decoding, SymbolPane::Database].map(Pane::SymbolPane);
        let mut panes: Vec<Pane> = [Pane::Parameters]
            .into_iter()
            .chain(servers.map(Pane::Table))
            .chain(shelves)
            .collect();
        panes.retain(|&pane| self.count(story, pane) > 0);
        if direction == Direction::Back {
            panes.reverse();
        }
        let place = panes.iter().position(|&pane| pane == current).unwrap_or(0)
            + usize::from(self.selection.is_some());
        self.select_in(story, panes[place % panes.len()]);
    }

    pub fn move_selection(&mut self, story: &dyn Story, motion: Motion) {
        let Some(mut place) = self.selection else {
            return;
        };
        match place.pane {
            Pane::SymbolPane(symbol_pane) if !matches!(motion, Motion::Up | Motion::Down) => {
                place.column = motion.apply(
                    place.column,
                    story.lane(self.at, symbol_pane, place.index).length,
                );
            }
            pane if motion.is_sideways() => {
                let servers = story.servers();
                let from_left = if let Pane::Table(server) = pane {
                    server - servers.start + 1
                } else {
                    0
                };
                let next = motion.apply(from_left, servers.len() + 1).checked_sub(1);
                place.pane =
                    next.map_or(Pane::Parameters, |next| Pane::Table(servers.start + next));
            }
            pane => place.index = motion.apply(place.index, self.count(story, pane)),
        }
        let Some(last) = self.count(story, place.pane).checked_sub(1) else {
            return;
        };
        place.index = place.index.min(last);
        if let Pane::SymbolPane(symbol_pane) = place.pane {
            place.column = place
                .column
                .min(story.lane(self.at, symbol_pane, place.index).length - 1);
        }
        (self.selection, self.zoom) = (Some(place), self.zoom.and(Some(place.pane)));
    }
}
