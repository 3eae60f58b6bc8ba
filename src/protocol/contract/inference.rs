//! What a scheme tells the audit about one candidate W: the secrets it would have needed and their
//! probability, or the evidence against it.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;

use super::choices::Pins;
use crate::algebra::{Field, Matrix};
use crate::notation::{self, count};
use crate::protocol::exchange::query::Query;
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::exchange::setting::Setting;

/// All that some servers hold when they pool their queries. It has no path to the user's secrets.
/// Their answers add nothing: they follow from the queries and a database independent of W.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub setting: &'a Setting,
    /// At least one asked server, with its query, in order.
    pub queries: &'a [(usize, &'a Query)],
    /// V, if these servers know it.
    pub coefficients: Option<&'a Matrix>,
}

/// What gave a candidate away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Collusion,
    Missing(Safeguard),
    KnownCoefficients,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evidence {
    pub cause: Cause,
    /// Reads on from "if W were this one, …".
    pub detail: String,
}

impl Evidence {
    /// The whole sentence, about the candidate with this name.
    pub fn against(&self, candidate: &str) -> String {
        format!("Ruled out: if W were {candidate}, {}", self.detail)
    }
}

impl Cause {
    pub fn because(self, detail: impl Into<String>) -> Evidence {
        Evidence {
            cause: self,
            detail: detail.into(),
        }
    }
}

/// A number of equally likely outcomes, of which the view fixes one. It stays a formula because it
/// can be as large as (2^20)!.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcomes {
    /// options^draws.
    Independent { options: u64, draws: usize },
    /// pool·(pool − 1)·…, for `draws` draws without repeats.
    Distinct { pool: u64, draws: usize },
    /// Lists of `draws` independent vectors of `length` symbols.
    Vectors {
        modulus: u64,
        length: usize,
        draws: usize,
    },
}

impl Outcomes {
    pub fn non_zero(field: Field, draws: usize) -> Self {
        Self::Independent {
            options: field.modulus() - 1,
            draws,
        }
    }

    pub fn vectors(field: Field, length: usize, draws: usize) -> Self {
        Self::Vectors {
            modulus: field.modulus(),
            length,
            draws,
        }
    }

    pub fn count(self) -> BigUint {
        let power = |base: u64, exponent: usize| BigUint::from(base).pow(exponent as u32);
        match self {
            Self::Independent { options, draws } => power(options, draws),
            Self::Distinct { pool, draws } => (0..draws as u64)
                .map(|drawn| BigUint::from(pool - drawn))
                .product(),
            Self::Vectors {
                modulus,
                length,
                draws,
            } => (0..draws)
                .map(|drawn| power(modulus, length) - power(modulus, drawn))
                .product(),
        }
    }
}

impl std::fmt::Display for Outcomes {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Independent { options, draws: 1 } => write!(formatter, "{options}"),
            Self::Independent { options, draws } => write!(formatter, "{options}^{draws}"),
            Self::Distinct { pool, draws } if pool <= draws as u64 + 1 => {
                write!(formatter, "{pool}!")
            }
            Self::Distinct { pool, draws } => {
                write!(formatter, "({pool}!/{}!)", pool - draws as u64)
            }
            Self::Vectors { length, draws, .. } => {
                write!(
                    formatter,
                    "(full-rank {}×{} matrices)",
                    count(draws),
                    count(length)
                )
            }
        }
    }
}

/// One secret's share of a likelihood: `ways` of its `outcomes` give the view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Factor {
    pub secret: &'static str,
    pub ways: Option<Outcomes>,
    pub outcomes: Outcomes,
}

impl Factor {
    pub fn one_of(secret: &'static str, outcomes: Outcomes) -> Self {
        Self {
            secret,
            ways: None,
            outcomes,
        }
    }

    pub fn probability(self) -> BigRational {
        BigRational::new(
            self.ways.map_or_else(BigUint::one, Outcomes::count).into(),
            self.outcomes.count().into(),
        )
    }
}

impl std::fmt::Display for Factor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ways = self
            .ways
            .map_or_else(|| "1".into(), |ways| ways.to_string());
        write!(formatter, "{} {ways}/{}", self.secret, self.outcomes)
    }
}

/// V′ and the choices that reproduce a view.
pub type Secrets = (Matrix, Pins);

/// A candidate that could have produced the view.
pub struct Fit<'a> {
    /// P(view | candidate), as a product.
    pub likelihood: Vec<Factor>,
    /// Deferred: a posterior needs only the likelihood, and the secrets can be costly.
    pub secrets: Box<dyn FnOnce() -> Secrets + 'a>,
}

pub type Verdict<'a> = Result<Fit<'a>, Evidence>;

impl View<'_> {
    /// The first observer's query. Q and β are the same in all.
    pub fn first(&self) -> &Query {
        self.queries[0].1
    }

    /// A V′ for a view that says nothing about V: the known one, or else any of full rank.
    pub fn any_coefficients(&self) -> Matrix {
        let (field, shape) = (self.setting.field, self.setting.shape);
        self.coefficients
            .cloned()
            .unwrap_or_else(|| Matrix::vandermonde(field, shape.combinations(), shape.support()))
    }

    /// For colluders who have worked out the widened V: V′ on the candidate, if that covers it.
    pub fn restrict(&self, exposed: &Matrix, candidate: &[usize]) -> Result<Matrix, Evidence> {
        let used = |message: &usize| exposed.rows().any(|row| row[*message] != 0);
        match (0..exposed.width()).filter(used).find(|message| candidate.binary_search(message).is_err()) {
            Some(message) => Err(Cause::Collusion.because(format!(
                "X{} would play no part. But side by side the queries give away the combination {}, which uses it.",
                message + 1,
                notation::rows(exposed.rows())
            ))),
            None => Ok(exposed.columns(candidate)),
        }
    }

    /// The evidence against a candidate that needs `needed` in place of the known V.
    pub fn other_coefficients(&self, needed: &Matrix) -> Evidence {
        let known = self
            .coefficients
            .map(|known| notation::rows(known.rows()))
            .unwrap_or_default();
        Cause::KnownCoefficients.because(format!(
            "the query would need V = {}, but V is known to be {known}.",
            notation::rows(needed.rows())
        ))
    }

    /// The chance of one V among those of full rank, or of `ways` of them. None if V is known.
    pub fn full_rank_factor(&self, ways: Option<Outcomes>) -> Option<Factor> {
        let (field, shape) = (self.setting.field, self.setting.shape);
        let outcomes = Outcomes::vectors(field, shape.support(), shape.combinations());
        self.coefficients.is_none().then_some(Factor {
            secret: "V",
            ways,
            outcomes,
        })
    }
}

/// The part of a shuffle that a view fixes, given the indices that a candidate would have used.
pub struct PartialShuffle {
    /// From 1, with 0 where nothing is fixed.
    positions: Vec<u32>,
    taken: Vec<bool>,
    fixed: usize,
    turned_off: bool,
}

impl PartialShuffle {
    pub fn new(setting: &Setting) -> Self {
        let block = setting.block_length;
        Self {
            positions: vec![0; block],
            taken: vec![false; block],
            fixed: 0,
            turned_off: setting.lacks(Safeguard::Shuffle),
        }
    }

    /// Records that `server` reads `index` at `position`. True if that is news.
    #[inline]
    pub fn observe(
        &mut self,
        server: usize,
        index: usize,
        position: u32,
    ) -> Result<bool, Evidence> {
        let before = self.positions[index];
        if before == position + 1 {
            return Ok(false);
        }
        if before != 0
            || self.taken[position as usize]
            || (self.turned_off && index != position as usize)
        {
            return Err(self.clash(server + 1, index + 1, position + 1, before));
        }
        self.positions[index] = position + 1;
        self.taken[position as usize] = true;
        self.fixed += 1;
        Ok(true)
    }

    #[cold]
    fn clash(&self, server: usize, index: usize, position: u32, before: u32) -> Evidence {
        let sighting = format!(
            "server {server} would be asked for the user's index {index} where its query has position {position}."
        );
        match before {
            _ if self.turned_off => Cause::Missing(Safeguard::Shuffle)
                .because(format!("{sighting} With no shuffle the two are equal.")),
            0 => Cause::Collusion.because(format!(
                "{sighting} But another query gives that position to a different index."
            )),
            _ => Cause::Collusion.because(format!(
                "{sighting} But another query puts that index at position {before}."
            )),
        }
    }

    pub fn fixed(&self) -> usize {
        self.fixed
    }

    pub fn factor(&self) -> Option<Factor> {
        let outcomes = Outcomes::Distinct {
            pool: self.positions.len() as u64,
            draws: self.fixed,
        };
        (!self.turned_off).then_some(Factor::one_of("shuffle", outcomes))
    }

    /// A whole shuffle that agrees with the view, with positions from 1.
    pub fn completed(self) -> Vec<u32> {
        let mut free = (1..)
            .zip(self.taken)
            .filter(|(_, taken)| !taken)
            .map(|(position, _)| position);
        self.positions
            .into_iter()
            .filter_map(|position| {
                if position == 0 {
                    free.next()
                } else {
                    Some(position)
                }
            })
            .collect()
    }
}
