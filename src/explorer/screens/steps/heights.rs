//! How the tables, the pictures and the lanes share the height beside the parameters. What the step
//! reads or writes gets its room first.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::context::StepContext;
use crate::explorer::action::Pane;
use crate::explorer::widgets::window;
use crate::story::steps::topic::Phase;
use crate::story::{Activity, SymbolPane};

/// The least height of a table: a frame and two rows.
const LEAST_TABLE: u16 = 4;
/// The height of a pane of lanes without its lanes: a frame and the line of positions.
const LANES_FRAME: u16 = 3;

/// Which gets its room first: the first picture, or the panes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    Picture,
    Panes,
    /// Whichever tells more of what the step does.
    ByStep,
}

/// The heights of the panes beside the parameters, from the top down.
#[derive(Default)]
pub struct PaneHeights {
    pub tables: u16,
    pub pictures: u16,
    pub decoding: u16,
    pub database: u16,
}

fn lines(count: usize) -> u16 {
    count.min(1000) as u16
}

/// Grows `band` towards `wish` with lines taken from `free`, unless it would stay below `least`.
fn grow(band: &mut u16, free: &mut u16, least: u16, wish: u16) {
    let reach = wish.min(*band + *free);
    if reach > *band && reach >= least {
        (*free, *band) = (*free - (reach - *band), reach);
    }
}

impl PaneHeights {
    /// Shares out `height` among the panes. `picture` is the height of the first picture.
    pub fn new(step_context: &StepContext, height: u16, picture: u16, lead: Lead) -> Self {
        let (story, view) = (step_context.story, step_context.view);
        let section = story.timeline().locate(step_context.about).0;
        let rows = story
            .servers()
            .map(|server| story.row_count(view.at, server));
        let rows = lines(rows.max().unwrap_or(0));
        let picture_leads = view.selection.is_none()
            && match section.activity {
                _ if lead != Lead::ByStep => lead == Lead::Picture,
                Activity::Answer => !step_context.note.reads.is_empty(),
                Activity::Restore => picture + LEAST_TABLE <= height,
                Activity::Chapter(_) | Activity::Repair | Activity::Rate | Activity::Bound => true,
                Activity::Blocks => story.timeline().find(Activity::Plot.key()).is_some(),
                _ => rows == 0,
            };
        let touched = |symbol_pane: SymbolPane| {
            lines(step_context.needed_in(Pane::SymbolPane(symbol_pane)).len())
        };
        let lanes = |symbol_pane: SymbolPane| lines(story.lane_count(view.at, symbol_pane));
        let symbol_pane = |lanes: u16| if lanes > 0 { lanes + LANES_FRAME } else { 0 };
        let table = |server: usize| {
            let needed: BTreeMap<usize, ()> = step_context
                .needed_in(Pane::Table(server))
                .into_iter()
                .map(|row| (row, ()))
                .collect();
            // A row can take a second line, for its sent form or for a long symbol.
            let is_double = view.sent_forms || story.setting().field.modulus() > 1 << 32;
            lines(needed.len() * (1 + usize::from(is_double)) + window::gaps(&needed).count()) + 2
        };
        let table_need = step_context
            .places_in_tables()
            .map(|(server, _)| server)
            .unique()
            .map(table)
            .max()
            .unwrap_or(0);
        // An answer's picture already shows the database symbols that it reads.
        let database_need = if picture_leads {
            0
        } else {
            touched(SymbolPane::Database)
        };
        let (mut bands, mut free) = (Self::default(), height);
        let Self {
            tables,
            pictures,
            decoding,
            database,
        } = &mut bands;
        if picture_leads && lead == Lead::Picture {
            grow(pictures, &mut free, LANES_FRAME, picture);
        }
        grow(
            decoding,
            &mut free,
            0,
            symbol_pane(touched(SymbolPane::Decoding)).min(height / 2 + 1),
        );
        grow(
            database,
            &mut free,
            0,
            symbol_pane(database_need).min(height / 2),
        );
        grow(tables, &mut free, 0, table_need);
        if view.database || database_need > 0 {
            // With real servers the database has no lanes, and one line says so.
            grow(
                database,
                &mut free,
                LANES_FRAME + 1,
                symbol_pane(lanes(SymbolPane::Database).max(1)).min(height / 2),
            );
        }
        if picture_leads {
            grow(pictures, &mut free, LANES_FRAME, picture);
        }
        if section.phase >= Phase::Decode && section.activity != Activity::Restore {
            grow(
                decoding,
                &mut free,
                symbol_pane(lanes(SymbolPane::Decoding).min(3)),
                symbol_pane(lanes(SymbolPane::Decoding)).min(height / 2),
            );
        }
        if matches!(section.activity, Activity::Round | Activity::Restore)
            || step_context.rule_picture().is_some()
        {
            grow(pictures, &mut free, picture, picture);
        }
        let has_tables = rows > 0 && (*tables > 0 || !picture_leads || free >= rows.min(8) + 2);
        if has_tables {
            grow(
                tables,
                &mut free,
                LEAST_TABLE,
                (rows * (1 + u16::from(view.sent_forms)) + 2).min((height / 2).max(17)),
            );
        }
        grow(pictures, &mut free, picture, picture);
        grow(
            decoding,
            &mut free,
            symbol_pane(lanes(SymbolPane::Decoding)),
            symbol_pane(lanes(SymbolPane::Decoding)),
        );
        // What is left goes to more rows, or else to more pictures.
        grow(
            tables,
            &mut free,
            LEAST_TABLE,
            if has_tables && *pictures == 0 {
                height
            } else {
                0
            },
        );
        *(if *pictures > 0 || *tables == 0 && *decoding == 0 {
            pictures
        } else if *tables > 0 {
            tables
        } else {
            decoding
        }) += free;
        bands
    }
}
