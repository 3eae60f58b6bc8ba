//! The user: draws its secrets and builds the queries. It never sees the database.

use std::sync::Arc;

use crate::engine::error::Result;
use crate::engine::judge::design_plan::DesignPlan;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::{ChoiceSource, Pins};
use crate::engine::protocol::contract::plan::{Plan, PlanInputs};
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::random::Seeds;
use crate::engine::protocol::roles::decoder::Decoder;
use crate::engine::schemes::scheme::Scheme;
use crate::engine::schemes::scheme_plan::SchemePlan;

/// The user's secrets, in a scheme or in a hand-made design.
pub enum UserPlan {
    Scheme(Box<SchemePlan>),
    Design(Box<DesignPlan>),
}

impl UserPlan {
    /// The part of the plan that the decoder needs.
    pub fn recipes(&self) -> &dyn Plan {
        match self {
            Self::Scheme(plan) => plan.recipes(),
            Self::Design(plan) => plan.as_ref(),
        }
    }
}

/// The role that holds the demand and the secret choices, and has built a query for each server.
pub struct User {
    /// The scheme in use, or `None` for a hand-made table.
    pub(crate) scheme: Option<&'static dyn Scheme>,
    pub(crate) setting: Arc<Setting>,
    pub(crate) demand: Demand,
    pub(crate) plan: UserPlan,
    pub(crate) queries: Vec<Arc<Query>>,
}

impl User {
    /// Draws the choices and builds the queries. Runs and the audit's witnesses share this code.
    pub(crate) fn build(
        scheme: &'static dyn Scheme,
        setting: Arc<Setting>,
        demand: Demand,
        pins: &Pins,
        seeds: impl Into<Seeds>,
        progress: &Progress,
    ) -> Result<Self> {
        progress.report("Building the queries", 0, 1)?;
        let choices = ChoiceSource {
            setting: &setting,
            pins,
            seeds: seeds.into(),
        }
        .draw(scheme.needs(&setting), &demand, progress)?;
        let (plan, mut queries) = scheme.plan(PlanInputs {
            setting: &setting,
            demand: &demand,
            choices,
            progress,
        })?;
        queries.resize_with(setting.shape.servers(), || Query::empty(&setting));
        Ok(Self {
            scheme: Some(scheme),
            setting,
            demand,
            plan: UserPlan::Scheme(plan.into()),
            queries: queries.into_iter().map(Arc::new).collect(),
        })
    }

    /// One query for each server, in order.
    pub fn queries(&self) -> impl ExactSizeIterator<Item = &Query> {
        self.queries.iter().map(Arc::as_ref)
    }

    /// The name of the scheme in use.
    pub fn scheme(&self) -> &'static str {
        self.setting.about().name
    }

    /// The positions that one query covers. Longer messages are cut into blocks of this length.
    pub fn block_length(&self) -> usize {
        self.setting.block_length
    }

    /// The demand that the queries fetch.
    pub fn demand(&self) -> &Demand {
        &self.demand
    }

    /// The role that turns the servers' answers into the result.
    pub fn decoder(&self) -> Decoder<'_> {
        Decoder {
            setting: &self.setting,
            plan: self.plan.recipes(),
        }
    }

    pub(crate) fn setting(&self) -> &Setting {
        &self.setting
    }
}
