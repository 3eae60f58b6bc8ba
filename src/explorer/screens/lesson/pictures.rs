//! What a page draws in place of a screen: a picture on its own, or the clues to a leak.

use ratatui::Frame;
use ratatui::layout::Rect;

use crate::engine::audit::Audit;
use crate::engine::protocol::problem::database::Names;
use crate::explorer::mouse::Hotspots;
use crate::explorer::theme::{Mark, Theme};
use crate::explorer::widgets::formulas::FormulaStyle;
use crate::explorer::widgets::pictures::{DrawContext, place_pictures};
use crate::story::Story;
use crate::story::notation::matrix;
use crate::story::pictures::Picture;
use crate::story::pictures::grid::{Grid, GridRow, GridSpot};

fn show(
    frame: &mut Frame,
    area: Rect,
    styles: FormulaStyle,
    picture: Picture,
    hotspots: &Hotspots,
) {
    place_pictures(
        frame,
        area,
        DrawContext {
            styles,
            mark: &|_| Mark::Plain,
            hotspots,
        },
        &mut vec![picture],
    );
}

pub fn picture(
    frame: &mut Frame,
    area: Rect,
    story: &dyn Story,
    at: usize,
    theme: Theme,
    hotspots: &Hotspots,
) {
    let styles = FormulaStyle::new(theme, story.setting(), Some(story));
    let picture = story.pictures(at).into_iter().next();
    show(
        frame,
        area,
        styles,
        picture.unwrap_or_else(|| Picture::Parties(story.parties(at))),
        hotspots,
    );
}

/// Draws the observers' evidence with no bars and no verdict: the `giveaway` picture, or else the V
/// that each W would need.
pub fn clues(
    frame: &mut Frame,
    area: Rect,
    (audit, giveaway): (&Audit, Option<&Grid>),
    names: &Names,
    theme: Theme,
    hotspots: &Hotspots,
) {
    let needs = || {
        let rows = audit.candidates.iter().map(|candidate| {
            let otherwise = if candidate.verdict.is_ok() {
                "any"
            } else {
                "ruled out"
            };
            let needs = candidate.needs.as_ref().map_or(otherwise.into(), matrix);
            GridRow::new(names.set(&candidate.support), [GridSpot::plain(needs)])
        });
        Grid::new(
            "The weights V with which each W gives this query",
            vec![(0, 'V'.into())],
            rows.collect(),
        )
    };
    // The caption is removed below, since it would give the answer away.
    let grid = giveaway.cloned().unwrap_or_else(needs);
    let styles = FormulaStyle::new(theme, audit.observation.setting(), None);
    show(
        frame,
        area,
        styles,
        Picture::Grid(grid.captioned("")),
        hotspots,
    );
}
