//! What gives W away when views are put side by side: two runs, or two servers.

use itertools::Itertools;

use super::safeguard_pictures::{ROWS, leak_if, sent_terms};
use crate::engine::algebra::Symbol;
use crate::engine::audit::observation::Observation;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::problem::database::Names;
use crate::story::notation::MAX_TERMS;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::sent::operand_name;
use crate::story::pictures::grid::{Grid, GridRow, GridSpot, excerpt};

/// A grid of each run's α or ω, one above the other, with the entries that changed marked.
pub fn repeated(observation: &Observation, names: &Names) -> Option<Grid> {
    let (letter, alphas) = observation.redrawn();
    let first = alphas.first()?;
    let changed = |message: usize| alphas.iter().any(|alpha| alpha[message] != first[message]);
    let changes = (0..first.len()).filter(|&message| changed(message));
    let messages = excerpt(changes.take(ROWS), first.len());
    let row = |(run, alpha): (usize, &Vec<Symbol>)| {
        let spot = |&message: &usize| GridSpot::new(alpha[message], leak_if(changed(message)));
        let label = format!("{letter} in run {}", run + 1);
        GridRow::new(label, messages.iter().map(spot))
    };
    let rows = alphas.iter().enumerate().map(row).collect();
    let grid = Grid::by_message("The same demand, asked again", names, &messages, rows);
    let caption = match observation.redraws_points() {
        true => "V fixes the points of W, so what changed is outside W",
        false => "only a mask is drawn anew, so what changed is outside W",
    };
    Some(grid.part_of(0, first.len()).captioned(caption))
}

/// A grid of two servers' first rows, marking each symbol that both are asked for.
pub fn collusion(observation: &Observation, names: &Names) -> Option<Grid> {
    let [(first, left), (second, right), ..] = observation.queries(0) else {
        return None;
    };
    // Against T colluders no symbol repeats: what they share is a mix.
    (observation.setting().shape.colluders() == 1).then_some(())?;
    let rows = |query: &Query| -> Vec<Vec<Formula>> {
        let name = |term| operand_name(query, names, term);
        let rows = sent_terms(query).take(MAX_TERMS);
        rows.map(|terms| terms.map(name).collect()).collect()
    };
    let (left, right) = (rows(left), rows(right));
    let spot = |row: &[Formula], others: &[Vec<Formula>]| {
        let part = |term: &Formula| {
            let is_shared = others.iter().flatten().contains(term);
            (phrase![term.clone(), " "], leak_if(is_shared))
        };
        GridSpot {
            parts: row.iter().map(part).collect(),
            cell: None,
        }
    };
    let row = |(place, (one, other)): (usize, (&Vec<Formula>, &Vec<Formula>))| {
        GridRow::new(
            format!("row {}", place + 1),
            [spot(one, &right), spot(other, &left)],
        )
    };
    let headings = [first, second].map(|server| Formula::from(format!("server {}", server + 1)));
    let grid = Grid::new(
        "The symbols in their rows, side by side",
        headings.into_iter().enumerate().collect(),
        left.iter().zip(&right).enumerate().map(row).collect(),
    );
    Some(grid.captioned("cover repeats between them, and what is wanted does not"))
}
