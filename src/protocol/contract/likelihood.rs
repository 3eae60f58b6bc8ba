//! The chance of a view, as a product with a factor for each secret.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;

use crate::algebra::Field;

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

/// One of the user's random choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Secret {
    /// V, or in GRS form its first row.
    Coefficients,
    /// The ω that V fixes.
    PointsInside,
    /// h.
    Noise,
    Masks,
    Matrix,
    PointsOutside,
    Shuffle,
    Signs,
    /// δ.
    Scales,
}

/// One secret's share of a likelihood: `ways` of its `outcomes` give the view.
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

    pub fn probability(self) -> BigRational {
        BigRational::new(
            self.ways.map_or_else(BigUint::one, Outcomes::count).into(),
            self.outcomes.count().into(),
        )
    }
}
