//! From some servers' queries to what they can infer about W.

use crate::engine::algebra::Fraction;
use crate::engine::audit::{Audit, Observation};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::runs::user::User;

/// The public setting and some servers' queries, with no path to the user's secrets.
#[derive(Clone)]
pub struct View(Observation);

/// The chance of each possible W, for observers who took every W and every V to be equally likely.
pub struct Posterior(Audit);

impl User {
    /// What these servers, counted from 0, hold when they pool their queries.
    ///
    /// # Errors
    ///
    /// Fails if `servers` is empty, or has an index of N or more.
    pub fn view(&self, servers: &[usize]) -> Result<View> {
        Observation::new(self, servers, false).map(View)
    }
}

impl View {
    /// Weighs each W by the exact chance that it gives this view. It takes the seed to be secret.
    ///
    /// # Errors
    ///
    /// None at present: an audit fails only when cancelled, and this one cannot be.
    pub fn audit(&self) -> Result<Posterior> {
        self.0.clone().audit(&Progress::default()).map(Posterior)
    }
}

impl Posterior {
    /// Each W, with messages counted from 0, and its probability, in dictionary order. For
    /// `partition` these are only its parts, as no other set can be W.
    pub fn candidates(&self) -> impl ExactSizeIterator<Item = (&[usize], &Fraction)> {
        self.0
            .candidates
            .iter()
            .map(|it| (&it.support[..], &it.probability))
    }

    /// The bits that the observers learn about W: the prior's entropy less the posterior's.
    pub fn leaked_bits(&self) -> f64 {
        self.0.leaked_bits
    }

    /// Whether the candidates were too many to list. The figures are then within a fixed random
    /// sample of them, and the true leak may be larger.
    pub fn is_sample(&self) -> bool {
        self.0.is_sample()
    }
}
