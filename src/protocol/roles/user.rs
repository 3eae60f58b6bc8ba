//! The user: chooses a scheme, draws its secrets and builds the queries. It never sees the database.

use std::sync::Arc;

use super::decoder::Decoder;
use crate::error::{Result, require};
use crate::progress::Progress;
use crate::protocol::contract::choices::{Drawing, Pins};
use crate::protocol::contract::scheme::Plan;
use crate::protocol::exchange::query::Query;
use crate::protocol::exchange::safeguard::{Safeguard, Safeguards};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::demand::Demand;
use crate::protocol::random::Seed;
use crate::schemes::selection::{self, AUTO, Situation};

/// A demand, and how to fetch it.
#[derive(Clone, Debug)]
pub struct Request {
    servers: usize,
    demand: Demand,
    scheme: String,
    hide_coefficients: bool,
    without: Safeguards,
    seed: Seed,
    pins: Pins,
}

impl Request {
    /// Fetches `demand` from N = `servers` servers, with the `auto` scheme and a fresh seed.
    pub fn new(servers: usize, demand: Demand) -> Self {
        let (scheme, seed) = (AUTO.into(), Seed::fresh());
        Self {
            servers,
            demand,
            scheme,
            hide_coefficients: false,
            without: Safeguards::new(),
            seed,
            pins: Pins::default(),
        }
    }

    /// Names a scheme, such as `modified-grs`.
    pub fn scheme(self, name: &str) -> Self {
        Self {
            scheme: name.into(),
            ..self
        }
    }

    /// Makes `auto` choose only among the schemes that hide V as well as W.
    pub fn hide_coefficients(self, hide: bool) -> Self {
        Self {
            hide_coefficients: hide,
            ..self
        }
    }

    /// Turns safeguards off. The run is then not private.
    pub fn without(self, safeguards: impl IntoIterator<Item = Safeguard>) -> Self {
        Self {
            without: safeguards.into_iter().collect(),
            ..self
        }
    }

    /// Makes the run repeatable.
    pub fn seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }

    pub(crate) fn pins(self, pins: Pins) -> Self {
        Self { pins, ..self }
    }

    /// The public side of the run. Refuses what is past the limits before anything is built.
    fn setting(&self) -> Result<Setting> {
        let (field, shape) = (self.demand.field(), self.demand.shape(self.servers)?);
        let grs_form = self.demand.grs_form().is_some();
        let scheme = selection::choose(
            &self.scheme,
            Situation {
                shape,
                grs_form,
                hide_coefficients: self.hide_coefficients,
            },
        )?;
        let setting = Setting {
            scheme,
            field,
            shape,
            grs_step: grs_form && scheme.about().safeguards.contains(&Safeguard::Masks),
            block_length: scheme.size(shape).block as usize,
            without: self.without.clone(),
            layout: Arc::new(scheme.layout(field, shape)),
        };
        for safeguard in &self.without {
            require!(
                setting.safeguards().contains(safeguard),
                Scheme,
                "{} has no {safeguard} to turn off here; leave that safeguard on, or use modified-grs",
                scheme.about().name
            );
        }
        Ok(setting)
    }
}

/// The holder of the secrets.
pub struct User {
    pub(crate) setting: Arc<Setting>,
    pub(crate) demand: Demand,
    pub(crate) plan: Box<dyn Plan>,
    pub(crate) queries: Vec<Arc<Query>>,
}

impl User {
    /// Draws the random choices and builds a query for each server.
    pub fn new(request: &Request) -> Result<Self> {
        Self::watched(request, &Progress::default())
    }

    pub(crate) fn watched(request: &Request, progress: &Progress) -> Result<Self> {
        Self::build(
            Arc::new(request.setting()?),
            request.demand.clone(),
            &request.pins,
            request.seed,
            progress,
        )
    }

    /// The one query builder, which runs and the audit's witnesses share.
    pub(crate) fn build(
        setting: Arc<Setting>,
        demand: Demand,
        pins: &Pins,
        seed: Seed,
        progress: &Progress,
    ) -> Result<Self> {
        progress.report("Building the queries", 0, 1)?;
        let choices = Drawing {
            setting: &setting,
            pins,
            seed,
        }
        .draw(setting.scheme.needs(&setting), &demand, progress)?;
        let (plan, mut queries) = setting.scheme.plan(&setting, &demand, choices, progress)?;
        queries.resize_with(setting.shape.servers(), || Query::empty(&setting));
        Ok(Self {
            setting,
            demand,
            plan,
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

    /// What is wanted.
    pub fn demand(&self) -> &Demand {
        &self.demand
    }

    /// The role that turns the servers' answers into the result.
    pub fn decoder(&self) -> Decoder<'_> {
        Decoder {
            setting: &self.setting,
            plan: self.plan.as_ref(),
        }
    }

    pub(crate) fn setting(&self) -> &Setting {
        &self.setting
    }
}
