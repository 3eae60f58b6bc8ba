//! The chance of a view, as a product with a factor for each secret.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::engine::algebra::Field;
use crate::engine::algebra::subsets::{binomial, ln_binomial};

/// A number of equally likely outcomes, of which the view fixes one. It stays a formula because it
/// can be as large as (2^20)!.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcomes {
    /// Independent draws, each from `options` values: options^draws outcomes.
    Independent { options: u64, draws: usize },
    /// Draws without repeats: pool·(pool − 1)·… outcomes, with `draws` factors.
    Distinct { pool: u64, draws: usize },
    /// Lists of `draws` independent vectors of `length` symbols.
    Vectors {
        modulus: u64,
        length: usize,
        draws: usize,
    },
    /// The ways to cut `parts`·`size` messages into unordered parts of `size`.
    Partitions { parts: usize, size: usize },
    /// The V that can be typed: of full rank, with no zero column, and perhaps not in GRS form.
    Demands {
        modulus: u64,
        rows: usize,
        columns: usize,
        not_grs: bool,
    },
    /// The bases of V's row space that are not in GRS form. Only a GRS code has any in that form.
    Bases {
        modulus: u64,
        rows: usize,
        columns: usize,
        grs_code: bool,
    },
}

impl Outcomes {
    pub fn non_zero(field: Field, draws: usize) -> Self {
        let options = field.modulus() - 1;
        Self::Independent { options, draws }
    }

    /// The logarithm of the count, which is quick even where the count is vast.
    pub fn ln(self) -> f64 {
        match self {
            Self::Independent { options, draws } => draws as f64 * (options as f64).ln(),
            Self::Distinct { pool, draws } => (0..draws as u64)
                .map(|drawn| ((pool - drawn) as f64).ln())
                .sum(),
            Self::Vectors {
                modulus,
                length,
                draws,
            } => {
                let dependent = |drawn: usize| (modulus as f64).powf(drawn as f64 - length as f64);
                (0..draws)
                    .map(|drawn| {
                        length as f64 * (modulus as f64).ln() + (-dependent(drawn)).ln_1p()
                    })
                    .sum()
            }
            Self::Partitions { parts, size } => (1..=parts)
                .map(|left| ln_binomial((left * size - 1) as f64, (size - 1) as f64))
                .sum(),
            Self::Demands { .. } | Self::Bases { .. } => {
                let count = self.count();
                let dropped = count.bits().saturating_sub(64);
                (count >> dropped).to_f64().unwrap_or(1.0).ln()
                    + dropped as f64 * std::f64::consts::LN_2
            }
        }
    }

    pub fn count(self) -> BigUint {
        match self {
            Self::Independent { options, draws } => power(options, draws),
            Self::Distinct { pool, draws } => distinct_draws(pool, draws),
            Self::Vectors {
                modulus,
                length,
                draws,
            } => independent_vectors(modulus, length, draws),
            // The first message that is left picks its part's other members.
            Self::Partitions { parts, size } => (1..=parts)
                .map(|left| binomial(left * size - 1, size - 1))
                .product(),
            Self::Demands {
                modulus,
                rows,
                columns,
                not_grs,
            } => {
                // Inclusion and exclusion, over the columns that are zero.
                let with_zeros = |zeros: usize| {
                    binomial(columns, zeros) * independent_vectors(modulus, columns - zeros, rows)
                };
                let every_other = |first: usize| -> BigUint {
                    (first..=columns - rows).step_by(2).map(with_zeros).sum()
                };
                every_other(0) - every_other(1) - grs_matrices(modulus, columns) * u8::from(not_grs)
            }
            Self::Bases {
                modulus,
                rows,
                columns,
                grs_code,
            } => {
                independent_vectors(modulus, rows, rows)
                    - grs_bases(modulus, rows, columns) * u8::from(grs_code)
            }
        }
    }
}

fn power(base: u64, exponent: usize) -> BigUint {
    BigUint::from(base).pow(exponent as u32)
}

fn distinct_draws(pool: u64, draws: usize) -> BigUint {
    (0..draws as u64).map(|drawn| pool - drawn).product()
}

fn independent_vectors(modulus: u64, length: usize, draws: usize) -> BigUint {
    let outside_span = |drawn: usize| power(modulus, length) - power(modulus, drawn);
    (0..draws).map(outside_span).product()
}

/// Counts the V in GRS form, for L > 1: each column has a non-zero multiplier and its own point.
fn grs_matrices(modulus: u64, columns: usize) -> BigUint {
    power(modulus - 1, columns) * distinct_draws(modulus, columns)
}

/// Counts the matrices in GRS form whose rows span one given GRS code.
fn grs_bases(modulus: u64, rows: usize, columns: usize) -> BigUint {
    match columns - rows {
        0 => grs_matrices(modulus, columns),
        // Any points will do, and they fix the multipliers up to a common factor.
        1 => distinct_draws(modulus, columns) * (modulus - 1),
        // The points are fixed up to a Möbius map, which must send none of them to infinity.
        _ => power(modulus - 1, 2) * modulus * (modulus + 1 - columns as u64),
    }
}

/// One of the user's random choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Secret {
    /// V, or in GRS form its first row.
    Coefficients,
    /// The points ω inside W, which V fixes.
    PointsInside,
    /// The uniform matrix h of `one-shot`.
    Noise,
    Masks,
    Matrix,
    PointsOutside,
    Shuffle,
    Signs,
    /// The scales δ of the functions.
    Scales,
    /// The parts into which `partition` cuts the messages outside W.
    Parts,
}

/// One secret's factor in a likelihood: `ways` of its `outcomes` give the view, or one if `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Factor {
    pub secret: Secret,
    pub ways: Option<Outcomes>,
    pub outcomes: Outcomes,
}

impl Factor {
    pub fn one_of(secret: Secret, outcomes: Outcomes) -> Self {
        Self {
            secret,
            ways: None,
            outcomes,
        }
    }
}
