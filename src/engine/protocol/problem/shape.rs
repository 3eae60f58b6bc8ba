//! The sizes of a problem.

use num_bigint::BigUint;
use num_integer::Integer;

use super::tolerance::Tolerance;
use crate::engine::algebra::Fraction;
use crate::engine::error::{Result, require};
use crate::engine::protocol::limits::{MAX_MESSAGES, MAX_SERVERS};

/// The sizes of a problem: N servers hold K messages, and the user wants L combinations of D.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    servers: usize,
    messages: usize,
    support: usize,
    combinations: usize,
    tolerance: Tolerance,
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
    /// The shape with N = `servers`, K = `messages`, D = `support` and L = `combinations`.
    ///
    /// # Errors
    ///
    /// Fails unless 1 ≤ N ≤ 1,024 and 1 ≤ L ≤ D ≤ K ≤ 10,000.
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
            tolerance: Tolerance::NONE,
        })
    }

    /// The same sizes, where any T = `colluding` servers may pool their queries, U = `silent` may
    /// give no answer and B = `lying` more may answer wrongly.
    ///
    /// # Errors
    ///
    /// Fails if T is 0, if T, U or B is above 1,024, or if U + B > 0 and N ≤ T + U + 2B.
    pub fn tolerating(self, colluding: usize, silent: usize, lying: usize) -> Result<Self> {
        self.with_tolerance(Tolerance {
            colluding,
            silent,
            lying,
        })
    }

    pub(crate) fn with_tolerance(self, tolerance: Tolerance) -> Result<Self> {
        let Tolerance {
            colluding,
            silent,
            lying,
        } = tolerance;
        require!(
            (1..=MAX_SERVERS).contains(&colluding) && silent.max(lying) <= MAX_SERVERS,
            Servers,
            "T = {colluding}, U = {silent}, B = {lying} is out of range; use a T from 1, and at most {MAX_SERVERS} for each"
        );
        let needed = tolerance.servers_needed();
        require!(
            tolerance.spare() == 0 || self.servers >= needed,
            Servers,
            "against {colluding} colluding, {silent} silent and {lying} lying, plt's schemes need {needed} servers (T + U + 2B + 1), and N = {}; add servers, or tolerate less",
            self.servers
        );
        Ok(Self { tolerance, ..self })
    }

    pub(crate) fn tolerance(self) -> Tolerance {
        self.tolerance
    }

    /// The same K, D and L on `servers` servers, of which `colluding` may collude and none may fail.
    pub(crate) fn with_servers(self, servers: usize, colluding: usize) -> Self {
        let tolerance = Tolerance {
            colluding,
            ..Tolerance::NONE
        };
        Self {
            servers,
            tolerance,
            ..self
        }
    }

    /// The same problem on the A = N − U − 2B servers that are not spare.
    pub(crate) fn without_spares(self) -> Self {
        self.with_servers(self.essential_servers(), self.tolerance.colluding)
    }

    /// T, the number of colluding servers, capped at N.
    pub(crate) fn colluders(self) -> usize {
        self.tolerance.colluding.min(self.servers)
    }

    /// A = N − U − 2B: the number of true answers that determine all the others.
    pub(crate) fn essential_servers(self) -> usize {
        self.servers - self.tolerance.spare()
    }

    /// A/N in floating point: the share of the answers that come from servers that are not spare.
    pub(crate) fn essential_share(self) -> f64 {
        self.essential_servers() as f64 / self.servers as f64
    }

    /// A + B: the number of servers that must agree, so that A of them are honest.
    pub(crate) fn quorum(self) -> usize {
        self.essential_servers() + self.tolerance.lying
    }

    /// T/N in lowest terms, as (t, n). Each further message to hide among costs T/N of the last.
    pub(crate) fn ratio(self) -> (usize, usize) {
        let common = self.colluders().gcd(&self.servers);
        (self.colluders() / common, self.servers / common)
    }

    /// N, the number of servers.
    pub fn servers(self) -> usize {
        self.servers
    }

    /// K, the number of messages.
    pub fn messages(self) -> usize {
        self.messages
    }

    /// D, the number of messages in W.
    pub fn support(self) -> usize {
        self.support
    }

    /// L, the number of wanted combinations.
    pub fn combinations(self) -> usize {
        self.combinations
    }

    /// K − D, the number of messages outside W.
    pub(crate) fn unwanted(self) -> usize {
        self.messages - self.support
    }

    /// r = K − D + L, the number of super-messages.
    pub(crate) fn super_messages(self) -> usize {
        self.unwanted() + self.combinations
    }

    /// K/D, the number of parts of D messages, where D divides K.
    pub(crate) fn parts(self) -> usize {
        self.messages / self.support
    }

    /// t^(terms − 1) + t^(terms − 2)·n + … + n^(terms − 1), where t/n is [`Self::ratio`].
    pub(crate) fn geometric_sum(self, terms: usize) -> BigUint {
        match self.ratio() {
            (_, 1) => terms.into(),
            (colluders, servers) => {
                (self.power(terms) - BigUint::from(colluders).pow(terms as u32))
                    / (servers - colluders)
            }
        }
    }

    /// n^exponent, where n is the denominator of [`Self::ratio`]. At T = 1 that is N.
    pub(crate) fn power(self, exponent: usize) -> BigUint {
        BigUint::from(self.ratio().1).pow(exponent as u32)
    }

    /// Φ(T/N, terms) = 1 / (1 + T/N + … + (T/N)^(terms − 1)).
    pub(crate) fn phi(self, terms: usize) -> Fraction {
        Fraction::with_smooth_numerator(
            self.power(terms - 1),
            self.geometric_sum(terms),
            self.servers,
        )
    }

    /// [`Self::phi`] in floating point.
    pub(crate) fn phi_estimate(self, terms: usize) -> f64 {
        let ratio = self.colluders() as f64 / self.servers as f64;
        if self.servers == self.colluders() {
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
            "N={} K={} D={} L={}{}",
            self.servers, self.messages, self.support, self.combinations, self.tolerance
        )
    }
}
