//! From a request to a user: the scheme is chosen, and the public setting follows.

use std::sync::Arc;

use super::user::User;
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::safeguard::{Safeguard, Safeguards};
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::random::{Seed, Seeds};
use crate::engine::schemes::parameters::PublicParameters;
use crate::engine::schemes::scheme::Scheme;
use crate::engine::schemes::selection::{self, AUTO, SelectionCriteria};

/// A demand, and how to fetch it.
#[derive(Clone, Debug)]
pub struct Request {
    servers: usize,
    tolerance: Tolerance,
    demand: Demand,
    scheme: String,
    hide_coefficients: bool,
    prefer_hiding: bool,
    length: Option<usize>,
    without: Safeguards,
    seed: Seed,
    pins: Pins,
}

impl Request {
    /// A request for `demand` from N = `servers` servers, with the `auto` scheme and a fresh seed.
    pub fn new(servers: usize, demand: Demand) -> Self {
        let (scheme, seed) = (AUTO.into(), Seed::fresh());
        Self {
            servers,
            tolerance: Tolerance::NONE,
            demand,
            scheme,
            hide_coefficients: false,
            prefer_hiding: false,
            length: None,
            without: Safeguards::new(),
            seed,
            pins: Pins::default(),
        }
    }

    /// Chooses the scheme by name, such as `modified-grs`. The default is `auto`, which never
    /// takes `partition`: that hides each message, but shows that W is one of K/D sets.
    pub fn scheme(mut self, name: &str) -> Self {
        self.scheme = name.into();
        self
    }

    /// Makes `auto` choose only among the schemes that hide V as well as W.
    pub fn hide_coefficients(mut self, hide: bool) -> Self {
        self.hide_coefficients = hide;
        self
    }

    /// Keeps the run private against any T = `servers` servers that pool their queries. The default
    /// is 1, and more needs q ≥ N.
    pub fn colluding(mut self, servers: usize) -> Self {
        self.tolerance.colluding = servers;
        self
    }

    /// Tolerates U = `servers` servers that give [no answer](crate::Answer::silence). Needs q ≥ N.
    /// `auto` then takes `one-shot`; `compact` and `private-computation` work too, if named.
    pub fn silent(mut self, servers: usize) -> Self {
        self.tolerance.silent = servers;
        self
    }

    /// Tolerates B = `servers` servers that answer wrongly, besides the silent ones, and lets the
    /// decoder [name them](crate::Decoder::lying_servers). Needs q ≥ N. More than B liars who work
    /// together can force a wrong result.
    pub fn lying(mut self, servers: usize) -> Self {
        self.tolerance.lying = servers;
        self
    }

    /// Turns safeguards off. The run is then not private.
    pub fn without(mut self, safeguards: impl IntoIterator<Item = Safeguard>) -> Self {
        self.without = safeguards.into_iter().collect();
        self
    }

    /// Makes the run repeatable, for study and for tests.
    ///
    /// Never send servers two different requests made from one seed. They would share their masks,
    /// shuffles and noise, and a server that subtracts its two queries can read V and W. A seed
    /// made from a number is no secret even once. Leave this out for a fresh secret seed.
    pub fn seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }

    /// Picks the scheme and its public setting. Refuses a run past the limits before building it.
    fn setting(&self) -> Result<(&'static dyn Scheme, Setting)> {
        let (field, shape) = (self.demand.field(), self.demand.shape(self.servers)?);
        let shape = shape.with_tolerance(self.tolerance)?;
        let grs_form = self.demand.grs_form().is_some();
        let criteria = SelectionCriteria {
            shape,
            grs_form,
            hide_coefficients: self.hide_coefficients,
            // Only the GRS schemes have every safeguard to turn off.
            prefer_hiding: self.prefer_hiding && self.without.is_empty(),
            messages: self.length.map(|length| (field, length)),
        };
        let name = &self.scheme;
        let scheme = selection::choose(name, criteria)?;
        let parameters = PublicParameters {
            scheme,
            field,
            shape,
            grs_step: grs_form && scheme.about().has_grs_step(),
            shown_form: selection::shown_form(name, criteria, scheme),
            without: self.without.clone(),
        };
        Ok((scheme, parameters.setting()?))
    }

    /// Makes `auto` take a scheme that hides V too wherever that costs no rate.
    pub(crate) fn prefer_hiding(mut self, prefer_hiding: bool) -> Self {
        self.prefer_hiding = prefer_hiding;
        self
    }

    /// Makes `auto` take the scheme that hides V and moves the fewest bits at this message length.
    pub(crate) fn cheapest_for(self, length: Option<usize>) -> Self {
        Self { length, ..self }
    }

    pub(crate) fn pins(self, pins: Pins) -> Self {
        Self { pins, ..self }
    }
}

impl User {
    /// Draws the random choices and builds a query for each server.
    ///
    /// # Errors
    ///
    /// Fails if N, T, U or B is out of range or needs a larger q, or if the scheme is unknown, does
    /// not apply, is past the size limits or lacks a safeguard that the request turns off.
    pub fn new(request: &Request) -> Result<Self> {
        Self::drawing(request, |_| request.seed.into(), &Progress::default())
    }

    /// Like [`Self::new`], but draws from `seeds`, which may depend on the setting.
    pub(crate) fn drawing(
        request: &Request,
        seeds: impl FnOnce(&Setting) -> Seeds,
        progress: &Progress,
    ) -> Result<Self> {
        let (scheme, setting) = request.setting()?;
        let seeds = seeds(&setting);
        Self::build(
            scheme,
            Arc::new(setting),
            request.demand.clone(),
            &request.pins,
            seeds,
            progress,
        )
    }
}
