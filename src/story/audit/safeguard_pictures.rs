//! Pictures of how W leaks when a safeguard is off, drawn from the observers' view alone.

use std::sync::Arc;

use itertools::Itertools;

use crate::engine::algebra::Field;
use crate::engine::algebra::subsets::rough_binomial;
use crate::engine::audit::observation::Observation;
use crate::engine::audit::posterior::Audit;
use crate::engine::audit::witness::Witness;
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::layout::Term;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::random::Seed;
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;
use crate::story::notation::MAX_TERMS;
use crate::story::notation::formula::{Bracket, Formula, phrase};
use crate::story::notation::sent::{function_name, operand_name, sent_coefficient};
use crate::story::pictures::grid::{Accent, Grid, GridRow, GridSpot};
use crate::story::pictures::public::position_read;

const CANDIDATES: usize = 6;
pub const ROWS: usize = 3;
/// The most rows of a run that is drawn at its real size, as each column takes a whole query.
const MOST_ROWS: usize = 600;
const MINIATURE: (usize, usize, usize) = (2, 4, 3);

/// What one candidate's user would send, cut into the pieces that may differ.
type Pieces = Vec<Vec<Formula>>;

pub fn leak_if(is_leak: bool) -> Accent {
    if is_leak { Accent::Leak } else { Accent::Plain }
}

/// The first few terms of each row that a query sends.
pub fn sent_terms(query: &Query) -> impl Iterator<Item = impl Iterator<Item = Term>> {
    let terms = |&row: &u32| query.layout.terms(row as usize).into_iter().take(MAX_TERMS);
    query.layout.sent().iter().map(terms)
}

fn pieces(query: &Query, names: &Names, safeguard: Safeguard) -> Pieces {
    if let (Safeguard::Masks, Some(vectors)) = (safeguard, query.functions.vectors()) {
        let alphas = vectors[0].iter().take(MAX_TERMS);
        return vec![alphas.map(|&alpha| phrase![alpha, " "]).collect()];
    }
    let parts = |term: Term| {
        let function = function_name(query, names, term.function);
        match (safeguard, position_read(query, term)) {
            // The positions are alike, so they are left out.
            (Safeguard::Signs, _) => vec![
                Formula::Sign {
                    negative: sent_coefficient(query, term) < 0,
                },
                function,
                " ".into(),
            ],
            (_, Some(position)) => vec![
                function,
                Formula::from(position + 1).within(Bracket::Square),
                " ".into(),
            ],
            (_, None) => vec![operand_name(query, names, term), " ".into()],
        }
    };
    let rows = sent_terms(query).map(|terms| terms.flat_map(parts).collect());
    rows.collect()
}

/// A user with every safeguard on whom the observers could be facing, the server whose view to
/// draw, and whether the user is a miniature of the real run. With no audit, it is one.
fn stand_in(setting: &Setting, audit: Option<&Audit>) -> Result<(User, usize, bool)> {
    let is_small = setting.rows() <= MOST_ROWS && setting.shape.messages() <= MAX_TERMS;
    let witness = |audit: &Audit| {
        let mut candidates = audit.candidates.iter();
        let fitting = candidates.find(|candidate| candidate.verdict.is_ok())?;
        Some(
            audit
                .observation
                .witness(&fitting.support, &Progress::default()),
        )
    };
    let audit = audit.filter(|_| is_small);
    let witness = audit.and_then(witness).transpose()?;
    let (servers, demand, server) = match witness.and_then(Result::ok) {
        Some(witness) if setting.without.is_empty() && !witness.servers.is_empty() => {
            return Ok((witness.user, witness.servers[0], false));
        }
        Some(witness) => (
            setting.shape.servers(),
            witness.user.demand().clone(),
            witness.servers.first().copied().unwrap_or(0),
        ),
        None => (
            MINIATURE.0,
            Demand::random(Field::new(5)?, MINIATURE.1, MINIATURE.2, 1, 0.into())?,
            0,
        ),
    };
    let request = Request::new(servers, demand).scheme(setting.about().name);
    Ok((User::new(&request.seed(0.into()))?, server, audit.is_none()))
}

/// The first few candidates, each with a user who gives one server the same view.
struct Lookalikes {
    setting: Setting,
    server: usize,
    is_miniature: bool,
    supports: Vec<Vec<usize>>,
    witnesses: Vec<Witness>,
}

impl Lookalikes {
    fn of(setting: &Setting, audit: Option<&Audit>) -> Option<Self> {
        let (user, server, is_miniature) = stand_in(setting, audit).ok()?;
        let shape = user.setting().shape;
        let observation = Observation::new(&user, &[server], false).ok()?;
        let supports: Vec<Vec<usize>> = (0..shape.messages())
            .combinations(shape.support())
            .take(CANDIDATES)
            .collect();
        let progress = &Progress::default();
        let witness = |support: &Vec<usize>| observation.witness(support, progress).ok()?.ok();
        Some(Self {
            setting: user.setting().clone(),
            server,
            is_miniature,
            witnesses: supports.iter().map(witness).collect::<Option<_>>()?,
            supports,
        })
    }
}

/// A picture for each of the scheme's safeguards. They all show the same candidates.
pub fn safeguards(
    setting: &Setting,
    audit: Option<&Audit>,
    names: &Names,
) -> Vec<(Safeguard, Grid)> {
    let safeguards = setting.safeguards();
    let twins = (!safeguards.is_empty())
        .then(|| Lookalikes::of(setting, audit))
        .flatten();
    let drawn =
        |safeguard: Safeguard| Some((safeguard, picture(twins.as_ref()?, names, safeguard)?));
    safeguards.into_iter().filter_map(drawn).collect()
}

/// A grid of the same few rows under each candidate, with the safeguard off and with it on.
fn picture(twins: &Lookalikes, names: &Names, safeguard: Safeguard) -> Option<Grid> {
    let (shape, server, is_miniature) = (twins.setting.shape, twins.server, twins.is_miniature);
    let names = if is_miniature {
        &Names::default()
    } else {
        names
    };
    let weakened = Arc::new(Setting {
        without: [safeguard].into(),
        ..twins.setting.clone()
    });
    let both = |witness: &Witness| {
        let off = User::build(
            witness.user.scheme?,
            weakened.clone(),
            witness.user.demand().clone(),
            &witness.pins,
            Seed::from(0),
            &Progress::default(),
        )
        .ok()?;
        Some([&off, &witness.user].map(|user| pieces(&user.queries[server], names, safeguard)))
    };
    let columns: Vec<[Pieces; 2]> = twins.witnesses.iter().map(both).collect::<Option<_>>()?;
    let differs = |band: usize, row: usize, piece: usize| {
        !columns
            .iter()
            .map(|column| &column[band][row][piece])
            .all_equal()
    };
    let tells = |&row: &usize| (0..columns[0][0][row].len()).any(|piece| differs(0, row, piece));
    let revealing: Vec<usize> = (0..columns[0][0].len()).filter(tells).take(ROWS).collect();
    let shown = if revealing.is_empty() {
        vec![0]
    } else {
        revealing.clone()
    };
    let row = |(band, (place, &row)): (usize, (usize, &usize))| {
        let spot = |column: &[Pieces; 2]| {
            let is_leak = |piece: usize| {
                differs(band, row, piece)
                    && (safeguard != Safeguard::Masks
                        || column[0][row][piece] != column[1][row][piece])
            };
            let parts = column[band][row].iter().enumerate();
            let parts = parts.map(|(piece, it)| (it.clone(), leak_if(is_leak(piece))));
            GridSpot {
                parts: parts.collect(),
                cell: None,
            }
        };
        let label = if place == 0 {
            format!("{safeguard} {}", ["off", "on"][band])
        } else {
            String::new()
        };
        GridRow {
            essential: place == 0,
            ..GridRow::new(label, columns.iter().map(spot)).ruled(band == 1 && place == 0)
        }
    };
    let what = match safeguard {
        Safeguard::Masks => "α",
        Safeguard::Shuffle => "the positions in a few rows",
        Safeguard::Signs => "the signs in a few rows",
    };
    let scale = if is_miniature {
        format!(", drawn at {shape}")
    } else {
        String::new()
    };
    let heading = |support: &Vec<usize>| Formula::from('W').equals(names.set(support));
    let rows = (0..2).cartesian_product(shown.iter().enumerate()).map(row);
    let grid = Grid::new(
        format!("What each W would send: {what}{scale}"),
        twins.supports.iter().map(heading).enumerate().collect(),
        rows.collect(),
    );
    let all = rough_binomial(shape.messages(), shape.support()) as usize;
    Some(grid.part_of(0, all).captioned(match revealing.is_empty() {
        true => "at these sizes they are alike even with it off",
        false => "off, each W has its own pattern; on, every W can give the same",
    }))
}
