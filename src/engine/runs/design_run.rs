//! One table of a design as a real run: disguised queries, the real servers and the real decoder.

use std::sync::Arc;

use itertools::Itertools;

use super::run::Run;
use super::user::{User, UserPlan};
use crate::engine::algebra::Matrix;
use crate::engine::error::Result;
use crate::engine::judge::design::Design;
use crate::engine::judge::design_plan::DesignPlan;
use crate::engine::judge::setup::{Shuffling, plain_letters};
use crate::engine::protocol::exchange::folding::Folding;
use crate::engine::protocol::exchange::layout::Layout;
use crate::engine::protocol::exchange::promise::Promise;
use crate::engine::protocol::exchange::query::Functions;
use crate::engine::protocol::exchange::setting::{
    HandMade, Resilience, SchemeInfo, SchemeKind, Setting, ShownForm,
};
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::random::Seed;

/// The `SchemeInfo` of a design's run. A design is not a `Scheme`, so `auto`, the audit and the
/// capacity table never see one.
const ABOUT: &SchemeInfo = &SchemeInfo {
    kind: SchemeKind::Design,
    name: "design",
    promise: Promise::Nothing,
    folding: Folding::None,
    safeguards: &[],
    resilience: Resilience::Nothing,
    inverts_matrix: false,
};

/// Runs one of the design's tables on a random database. Refuses a table that does not decode.
pub fn run_design(design: &Design, table: usize, seed: Seed) -> Result<Run> {
    let plan = DesignPlan::new(design, table, seed)?;
    let (setup, demand) = (design.setup(), plan.demand());
    let rows = plan.table.rows.iter().map(Vec::len).collect_vec();
    let longest = rows.iter().copied().max().unwrap_or(0);
    let functions = Arc::new(match setup.has_plain_letters() {
        true => Functions::Messages(setup.messages()),
        false => Functions::Combined {
            vectors: plain_letters(setup.messages()),
            beta: setup.letters.clone(),
        },
    });
    let setting = Setting {
        about: ABOUT,
        field: setup.field,
        shape: demand.shape(setup.servers)?,
        grs_step: false,
        shown_form: ShownForm::Nothing,
        block_length: setup.block,
        without: Default::default(),
        layout: Arc::new(Layout::new([longest], Vec::new(), |_, _| ())),
        asked_servers: setup.servers,
        lanes: plan.table.want.len(),
        assembles: true,
        hand_made: Some(HandMade {
            rows,
            functions: functions.beta().map_or(0, Matrix::height),
            shuffles: setup.orders() * usize::from(setup.shuffling != Shuffling::None),
            signs: setup.orders() * usize::from(setup.has_signs()),
        }),
    };
    let queries = plan.table.rows.iter();
    let queries = queries.map(|rows| Arc::new(plan.query(&setting, &functions, rows)));
    let user = User {
        scheme: None,
        queries: queries.collect(),
        setting: Arc::new(setting),
        demand,
        plan: UserPlan::Design(plan.into()),
    };
    Run::new(
        user,
        Database::random(setup.field, setup.messages(), setup.block, seed)?,
    )
}
