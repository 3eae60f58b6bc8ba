//! The steps screen: how its panes and pictures share the room.

use ratatui::layout::Constraint;

use super::context::StepContext;
use super::heights::{Lead, PaneHeights};
use super::panes::{explanation, lanes, parameters, tables};
use super::state::StepsScreen;
use super::viewpoint::Viewpoint;
use crate::explorer::action::{Action, Pane};
use crate::explorer::keymap::Context;
use crate::explorer::widgets::frames::{Area, height};
use crate::explorer::widgets::pictures::{DrawContext, natural_height, place_pictures};
use crate::explorer::widgets::scrubber;
use crate::story::pictures::Picture;
use crate::story::steps::cell::Cell;
use crate::story::steps::stop_content::{StopContent, StopLayout};
use crate::story::{Activity, Story, SymbolPane};

/// From this height on there is a line for the timeline.
const ROOMY: u16 = 30;
/// From this width on, the panes and earlier pictures stand beside a stop's picture.
const WIDE: u16 = 120;
const PARAMETERS: (u16, u16) = (24, 44);
/// The least spare width beside the tables in which a picture is drawn.
const BESIDE: u16 = 54;
/// The height kept for a zoomed pane: enough for the paper's Table I with its frame.
const ZOOMED: u16 = 17;

fn draw_pane(step_context: &StepContext, area: Area, pane: Pane) {
    let scroll = |direction| Action::Scroll(pane, direction);
    area.hotspots.wheel(*area, Context::Steps, scroll);
    match pane {
        _ if area.is_empty() => {}
        Pane::Parameters => parameters::draw(area, step_context),
        Pane::Table(_) => tables::draw(area, step_context),
        Pane::SymbolPane(symbol_pane) => lanes::draw(area, step_context, symbol_pane),
    }
}

/// The pictures to draw. A question about a server's answer gets that step's picture, less the rows
/// that give the answer away. No other picture shows a step early.
fn pictures(step_context: &StepContext) -> Vec<Picture> {
    let (story, at, about) = (step_context.story, step_context.view.at, step_context.about);
    // The step's own picture makes no sense without its note, which the preface replaces.
    if step_context.has_preface {
        return story.pictures(at).split_off(1);
    }
    if about == at || story.timeline().locate(about).0.activity != Activity::Answer {
        let rule = step_context.rule_picture();
        return rule.into_iter().chain(story.pictures(at)).collect();
    }
    let mut pictures = story.pictures(about);
    pictures.truncate(1);
    if let [Picture::Grid(grid)] = &mut pictures[..] {
        grid.rows.retain(|row| !row.reveals);
        grid.whole.0 = grid.rows.len();
    }
    pictures
}

/// Whether the user has asked for the panes, by selecting a cell or by showing the database.
fn wants_panes(view: Viewpoint) -> bool {
    view.selection.is_some() || view.database
}

/// Draws who knows what, above the database if there is room for it.
fn draw_overview(step_context: &StepContext, area: Area, context: DrawContext) {
    let (story, at) = (step_context.story, step_context.view.at);
    let lanes = story.lane_count(at, SymbolPane::Database);
    let database = area
        .height
        .saturating_sub(ZOOMED + 4)
        .min(lanes.min(99) as u16 + 3);
    let [above, below] = area.split_foot(if database > 4 { database } else { 0 });
    draw_pane(step_context, below, Pane::SymbolPane(SymbolPane::Database));
    place_pictures(above, context, &mut vec![story.parties(at).into()]);
}

fn draw_step(step_context: &StepContext, area: Area, context: DrawContext) {
    let view = step_context.view;
    if view.at == 0 && !wants_panes(view) {
        return draw_overview(step_context, area, context);
    }
    let mut pictures = pictures(step_context);
    let is_last = view.at == step_context.story.timeline().last();
    match pictures[..] {
        [Picture::Plot(_), ..] if is_last && !wants_panes(view) => {
            place_pictures(area, context, &mut pictures)
        }
        _ => draw_panes(step_context, area, context, pictures, Lead::ByStep),
    }
}

fn draw_stop(step_context: &StepContext, area: Area, context: DrawContext, content: StopContent) {
    let (view, mut pictures) = (step_context.view, content.pictures);
    let is_alone = match content.layout {
        _ if wants_panes(view) => false,
        StopLayout::PicturesOnly => true,
        StopLayout::PicturesFirst => area.width < WIDE,
        StopLayout::PanesFirst => false,
    };
    if is_alone {
        return place_pictures(area, context, &mut pictures);
    }
    let lead = match content.layout {
        StopLayout::PanesFirst if pictures.is_empty() => Lead::Panes,
        StopLayout::PanesFirst => Lead::ByStep,
        _ => Lead::Picture,
    };
    let reminders = view
        .stop
        .filter(|_| area.width >= WIDE)
        .map(|stop| step_context.story.reminders(stop));
    let pictures = step_context
        .rule_picture()
        .filter(|_| lead != Lead::Picture)
        .into_iter()
        .chain(pictures)
        .chain(reminders.unwrap_or_default());
    draw_panes(step_context, area, context, pictures.collect(), lead);
}

fn draw_panes(
    step_context: &StepContext,
    area: Area,
    context: DrawContext,
    mut pictures: Vec<Picture>,
    lead: Lead,
) {
    let all_tables =
        (tables::NARROWEST + 1).saturating_mul(tables::table_count(step_context).min(99) as u16);
    let left = (area.width / 5)
        .min(area.width.saturating_sub(all_tables))
        .clamp(PARAMETERS.0, PARAMETERS.1)
        .min(area.width / 3);
    let [left, right] = area.split_left(left);
    draw_pane(step_context, left, Pane::Parameters);
    let first = pictures
        .first()
        .map_or(0, |first| natural_height(context, first, right.width));
    let bands = PaneHeights::new(step_context, right.height, first, lead);
    let heights = [bands.tables, bands.pictures, bands.decoding, bands.database];
    let [mut top, middle, decoding, database] = right.bands(heights.map(Constraint::Length));
    place_pictures(middle, context, &mut pictures);
    let spare = top
        .width
        .saturating_sub(tables::natural_width(step_context));
    if spare >= BESIDE
        && pictures
            .first()
            .is_some_and(|next| natural_height(context, next, spare) <= top.height)
    {
        let [own, beside] = top.split_right(spare);
        place_pictures(beside, context, &mut pictures);
        top = own;
    }
    draw_pane(
        step_context,
        top,
        Pane::Table(step_context.story.servers().start),
    );
    draw_pane(
        step_context,
        decoding,
        Pane::SymbolPane(SymbolPane::Decoding),
    );
    draw_pane(
        step_context,
        database,
        Pane::SymbolPane(SymbolPane::Database),
    );
}

/// Draws the steps screen. `lesson_step` is the step that a lesson's page below is about.
pub fn draw(area: Area, screen: &StepsScreen, story: &dyn Story, lesson_step: Option<usize>) {
    let stop = screen
        .viewpoint
        .stop
        .filter(|_| screen.hidden_step().is_none());
    let content = stop.map(|stop| story.stop(stop));
    let stop_note = content.as_ref().map(|content| content.note.clone());
    let step_context = StepContext::new(screen, story, stop_note, area);
    area.hotspots.wheel(*area, Context::Steps, |direction| {
        Action::Move(direction.sideways())
    });
    let (view, in_lesson) = (step_context.view, lesson_step.is_some() && area.height < 24);
    let [area, track] = area.split_foot(u16::from(area.height >= ROOMY));
    scrubber::draw(track, story.timeline(), view.at);
    let mut lines = explanation::lines(
        &step_context,
        area.width,
        lesson_step.is_some_and(|step| step == view.at) && (in_lesson || screen.asking.is_some()),
    );
    if let Some(asking) = screen.asking.as_ref().filter(|asking| !asking.from_lesson) {
        lines.extend(asking.lines(area));
    }
    let usual = if in_lesson { 1 } else { 5 };
    let most = match view.zoom.filter(|_| screen.asking.is_none()) {
        Some(_) => area.height.saturating_sub(ZOOMED).max(3),
        None => area.height / 2,
    };
    let [panes, mut foot] = area.split_foot(height(&lines).max(usual).min(most));
    // A line to spare holds the timeline.
    if track.is_empty() && !in_lesson && height(&lines) < foot.height {
        let [above, track] = foot.split_foot(1);
        scrubber::draw(track, story.timeline(), view.at);
        foot = above;
    }
    foot.put(lines);
    let context = DrawContext {
        styles: step_context.styles,
        mark: &|cell: Cell| step_context.mark(cell),
        hotspots: area.hotspots,
    };
    match (view.zoom, content) {
        (Some(pane), _) => draw_pane(&step_context, panes, pane),
        _ if view.overview => draw_overview(&step_context, panes, context),
        (None, Some(content)) => draw_stop(&step_context, panes, context, content),
        (None, None) => draw_step(&step_context, panes, context),
    }
}
