//! What a page draws in place of a screen: a picture on its own, or the clues to a leak.

use crate::engine::audit::Audit;
use crate::engine::protocol::problem::database::Names;
use crate::explorer::widgets::formulas::FormulaStyle;
use crate::explorer::widgets::frames::Area;
use crate::explorer::widgets::pictures::{DrawContext, place_pictures};
use crate::story::Story;
use crate::story::notation::matrix;
use crate::story::pictures::Picture;
use crate::story::pictures::grid::{Grid, GridRow, GridSpot};

fn show(area: Area, styles: FormulaStyle, picture: Picture) {
    place_pictures(
        area,
        DrawContext::unmarked(styles, area),
        &mut vec![picture],
    );
}

pub fn picture(area: Area, story: &dyn Story, at: usize) {
    let theme = area.theme;
    let styles = FormulaStyle::new(theme, story.setting(), Some(story));
    let picture = story
        .rule_picture(at)
        .into_iter()
        .chain(story.pictures(at))
        .next();
    show(
        area,
        styles,
        picture.unwrap_or_else(|| Picture::Parties(story.parties(at))),
    );
}

/// Draws the observers' evidence with no bars and no verdict: the `giveaway` picture, or else the V
/// that each W would need.
pub fn clues(area: Area, (audit, giveaway): (&Audit, Option<&Grid>), names: &Names) {
    let theme = area.theme;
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
    show(area, styles, Picture::Grid(grid.captioned("")));
}
