//! The steps screen: how its panes share the room, and what the current step marks in them.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use super::{explanation, height, lanes, parameters, put, split_foot, table, window};
use crate::explorer::app::App;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::viewpoint::{Pane, Place, Viewpoint};
use crate::story::topic::{Cell, Note, Phase};
use crate::story::{Eyes, Shelf, Story};

const TABLE_WIDTH: u16 = 28;
/// From this height on, the decoding and the database both show.
const ROOMY: u16 = 36;

/// All that a pane of this screen draws from. It has a story, and no way to the run behind it.
pub struct Scene<'a> {
    pub story: &'a dyn Story,
    pub view: Viewpoint,
    pub theme: Theme,
    pub note: Note,
    selected: Option<Cell>,
    /// What to keep in sight, most important first.
    places: Vec<Place>,
}

impl<'a> Scene<'a> {
    fn new(app: &App, story: &'a dyn Story, theme: Theme) -> Self {
        let view = app.viewpoint;
        let selected = view.selection.and_then(|place| view.cell(story, place));
        let hidden_step = app
            .asking
            .as_ref()
            .and_then(|asking| asking.reveals)
            .filter(|&step| step == view.at + 1);
        let note = match (selected, hidden_step) {
            (Some(cell), _) => Note {
                writes: Vec::new(),
                ..story.inspect(view.at, cell)
            },
            // A question shows what the next step reads, and nothing else of it.
            (None, Some(step)) => Note {
                reads: story.note(step).reads,
                ..Note::default()
            },
            (None, None) => story.note(view.at),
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

    pub fn is_zoomed(&self) -> bool {
        self.view.zoom.is_some()
    }

    fn draw(&self, frame: &mut Frame, area: Rect, pane: Pane) {
        match pane {
            Pane::Parameters => parameters::draw(frame, area, self),
            Pane::Table(server) => table::draw(frame, area, self, server),
            Pane::Shelf(shelf) => lanes::draw(frame, area, self, shelf),
        }
    }

    fn draw_top(&self, frame: &mut Frame, area: Rect) {
        let servers = self.story.servers();
        let has_rows = self.story.row_count(self.view.at, servers.start) > 0;
        let narrow = (area.width * 3 / 10).min(48);
        // Until the tables have rows, the parameters need the room more.
        let left = if has_rows { narrow } else { area.width / 2 };
        let [left, right] =
            Layout::horizontal([Constraint::Length(left), Constraint::Fill(1)]).areas(area);
        self.draw(frame, left, Pane::Parameters);
        let fitting = usize::from((area.width - narrow) / TABLE_WIDTH).max(1);
        let touched: Vec<usize> = self
            .places_in_tables()
            .map(|(server, _)| server - servers.start)
            .collect();
        let asked = servers
            .len()
            .min(self.story.setting().asked_servers().max(2));
        let nearby = window::around(touched.first().copied().unwrap_or(0), asked);
        let shown = window::fill(fitting, touched.into_iter().chain(nearby), |_| (1, ()));
        let areas = Layout::horizontal(shown.iter().map(|_| Constraint::Fill(1))).split(right);
        for (place, area) in shown.keys().zip(areas.iter()) {
            self.draw(frame, *area, Pane::Table(servers.start + place));
        }
    }
}

pub fn draw(frame: &mut Frame, area: Rect, app: &App, theme: Theme) {
    let story = app.story();
    let scene = Scene::new(app, story.as_ref(), theme);
    let (view, in_lesson) = (scene.view, app.course.is_some() && area.height < 24);
    let lines = explanation::lines(app, &scene, area.width, in_lesson);
    let usual = if in_lesson {
        1
    } else {
        5 + area.height / ROOMY
    };
    let [mut panes, foot] = split_foot(area, height(&lines).max(usual).min(area.height / 2));
    put(frame, foot, lines);
    if let Some(pane) = view.zoom {
        return scene.draw(frame, panes, pane);
    }
    let decoding = story.timeline().locate(view.at).0.activity.phase() >= Phase::Decode;
    let shelves = match view.shelf() {
        _ if area.height >= ROOMY && view.eyes == Eyes::User => {
            vec![Shelf::Database, Shelf::Decoding]
        }
        // A lesson's text takes the room of a shelf that is not in use.
        _ if in_lesson
            && !(view.database
                || view.at == 0
                || view.selection.is_some()
                || (decoding && view.eyes == Eyes::User)) =>
        {
            vec![]
        }
        shelf => vec![shelf],
    };
    let most = if shelves.len() == 1 {
        (panes.height * 4 / 9).max(5)
    } else {
        panes.height / 4
    };
    let most = if view.at == 0 && shelves.len() == 1 {
        most.max(panes.height.saturating_sub(4))
    } else {
        most
    };
    for shelf in shelves {
        let lanes = story.lane_count(view.at, shelf).min(most.into()) as u16;
        let [rest, strip] = split_foot(panes, (lanes + 3).min(most));
        scene.draw(frame, strip, Pane::Shelf(shelf));
        panes = rest;
    }
    scene.draw_top(frame, panes);
}
