//! The steps screen: how its panes share the room.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use super::panes::{explanation, lanes, parameters, table};
use super::spotlight::Spotlight;
use super::state::StepsScreen;
use super::viewpoint::Pane;
use crate::explorer::action::Action;
use crate::explorer::keymap::Context;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::frames::{height, put, split_foot};
use crate::explorer::widgets::{scrubber, window};
use crate::story::topic::Phase;
use crate::story::{Eyes, Shelf, Story};

const TABLE_WIDTH: u16 = 28;
/// From this height on, the decoding and the database both show.
const ROOMY: u16 = 36;

fn draw_pane(spot: &Spotlight, frame: &mut Frame, area: Rect, pane: Pane) {
    spot.hotspots.wheel(area, Context::Steps, |direction| {
        Action::Scroll(pane, direction)
    });
    match pane {
        Pane::Parameters => parameters::draw(frame, area, spot),
        Pane::Table(server) => table::draw(frame, area, spot, server),
        Pane::Shelf(shelf) => lanes::draw(frame, area, spot, shelf),
    }
}

fn draw_top(spot: &Spotlight, frame: &mut Frame, area: Rect) {
    let servers = spot.story.servers();
    let has_rows = spot.story.row_count(spot.view.at, servers.start) > 0;
    let narrow = (area.width * 3 / 10).min(48);
    // Until the tables have rows, the parameters need the room more.
    let left = if has_rows { narrow } else { area.width / 2 };
    let [left, right] =
        Layout::horizontal([Constraint::Length(left), Constraint::Fill(1)]).areas(area);
    draw_pane(spot, frame, left, Pane::Parameters);
    let fitting = usize::from((area.width - narrow) / TABLE_WIDTH).max(1);
    let touched: Vec<usize> = spot
        .places_in_tables()
        .map(|(server, _)| server - servers.start)
        .collect();
    let asked = servers
        .len()
        .min(spot.story.setting().asked_servers().max(2));
    let nearby = window::around(touched.first().copied().unwrap_or(0), asked);
    let shown = window::fill(fitting, touched.into_iter().chain(nearby), |_| (1, ()));
    let areas = Layout::horizontal(shown.iter().map(|_| Constraint::Fill(1))).split(right);
    for (place, area) in shown.keys().zip(areas.iter()) {
        draw_pane(spot, frame, *area, Pane::Table(servers.start + place));
    }
}

/// `lesson_step` is the step that a lesson's page below is about.
pub fn draw(
    frame: &mut Frame,
    area: Rect,
    screen: &StepsScreen,
    story: &dyn Story,
    lesson_step: Option<usize>,
    theme: Theme,
    hotspots: &Hotspots,
) {
    let spot = Spotlight::new(screen, story, theme, hotspots);
    hotspots.wheel(area, Context::Steps, |direction| {
        Action::Move(direction.sideways())
    });
    let [area, track] = split_foot(area, u16::from(area.height > ROOMY));
    scrubber::draw(
        frame,
        track,
        story.timeline(),
        spot.view.at,
        theme,
        hotspots,
    );
    let (view, in_lesson) = (spot.view, lesson_step.is_some() && area.height < 24);
    let mut lines =
        explanation::lines(&spot, area.width, in_lesson && lesson_step == Some(view.at));
    if let Some(asking) = screen.asking.as_ref().filter(|asking| !asking.from_lesson) {
        lines.extend(asking.lines(theme, area.width));
    }
    let usual = if in_lesson {
        1
    } else {
        5 + area.height / ROOMY
    };
    let [mut panes, foot] = split_foot(area, height(&lines).max(usual).min(area.height / 2));
    put(frame, foot, lines);
    if let Some(pane) = view.zoom {
        return draw_pane(&spot, frame, panes, pane);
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
        draw_pane(&spot, frame, strip, Pane::Shelf(shelf));
        panes = rest;
    }
    draw_top(&spot, frame, panes);
}
