//! The four sizes of a problem.

use num_bigint::BigUint;

use crate::algebra::Fraction;
use crate::error::{Result, require};
use crate::protocol::limits::{MAX_MESSAGES, MAX_SERVERS};

/// N servers hold K messages, and the user wants L combinations of D of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    servers: usize,
    messages: usize,
    support: usize,
    combinations: usize,
}

pub fn check_messages(messages: usize) -> Result<()> {
    require!(
        (1..=MAX_MESSAGES).contains(&messages),
        Messages,
        "K = {messages} is out of range; use 1 to {MAX_MESSAGES} messages"
    );
    Ok(())
}

impl Shape {
    /// Takes N, K, D and L, with 1 ≤ L ≤ D ≤ K.
    pub fn new(
        servers: usize,
        messages: usize,
        support: usize,
        combinations: usize,
    ) -> Result<Self> {
        require!(
            (1..=MAX_SERVERS).contains(&servers),
            Servers,
            "N = {servers} is out of range; use 1 to {MAX_SERVERS} servers"
        );
        check_messages(messages)?;
        require!(
            (1..=messages).contains(&support),
            Demand,
            "D = {support} is out of range; use 1 to K = {messages}"
        );
        require!(
            (1..=support).contains(&combinations),
            Demand,
            "L = {combinations} is out of range; use 1 to D = {support}"
        );
        Ok(Self {
            servers,
            messages,
            support,
            combinations,
        })
    }

    /// N.
    pub fn servers(self) -> usize {
        self.servers
    }

    /// K.
    pub fn messages(self) -> usize {
        self.messages
    }

    /// D.
    pub fn support(self) -> usize {
        self.support
    }

    /// L.
    pub fn combinations(self) -> usize {
        self.combinations
    }

    /// K − D.
    pub(crate) fn unwanted(self) -> usize {
        self.messages - self.support
    }

    /// r = K − D + L.
    pub(crate) fn super_messages(self) -> usize {
        self.unwanted() + self.combinations
    }

    /// 1 + N + … + N^(terms − 1).
    pub(crate) fn geometric_sum(self, terms: usize) -> BigUint {
        match self.servers {
            1 => terms.into(),
            servers => (self.power(terms) - 1u8) / (servers - 1),
        }
    }

    /// N^exponent.
    pub(crate) fn power(self, exponent: usize) -> BigUint {
        BigUint::from(self.servers).pow(exponent as u32)
    }

    /// Φ(1/N, terms) = 1 / (1 + 1/N + … + 1/N^(terms − 1)).
    pub(crate) fn phi(self, terms: usize) -> Fraction {
        Fraction::with_smooth_numerator(
            self.power(terms - 1),
            self.geometric_sum(terms),
            self.servers,
        )
    }

    /// [`Self::phi`] in floating point.
    #[cfg(feature = "cli")]
    pub(crate) fn phi_estimate(self, terms: usize) -> f64 {
        let ratio = 1.0 / self.servers as f64;
        if self.servers == 1 {
            1.0 / terms as f64
        } else {
            (1.0 - ratio) / (1.0 - ratio.powi(terms as i32))
        }
    }
}

impl std::fmt::Display for Shape {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "N={} K={} D={} L={}",
            self.servers, self.messages, self.support, self.combinations
        )
    }
}
