//! Rates and probabilities.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

/// A rate or a probability. It prints in lowest terms, as `2/3` or `1`.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction(Value);

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Exact(BigRational),
    /// An approximation, for the few rates whose exact value would take too long to compute.
    Estimate(f64),
}

impl Fraction {
    pub(crate) fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        Self::exact(BigRational::new(numerator.into(), denominator.into()))
    }

    pub(crate) fn exact(value: BigRational) -> Self {
        Self(Value::Exact(value))
    }

    pub(crate) fn estimate(value: f64) -> Self {
        Self(Value::Estimate(value))
    }

    /// The fraction in lowest terms, for a numerator whose prime factors all divide `base`. A
    /// general gcd of numbers with 100,000 bits would be too slow for a key press.
    pub(crate) fn with_smooth_numerator(
        mut numerator: BigUint,
        mut denominator: BigUint,
        base: usize,
    ) -> Self {
        let probe = BigUint::from(base).pow(32);
        loop {
            let common = (&numerator % &probe)
                .gcd(&probe)
                .gcd(&(&denominator % &probe));
            if common.is_one() {
                return Self::exact(BigRational::new_raw(numerator.into(), denominator.into()));
            }
            numerator /= &common;
            denominator /= &common;
        }
    }

    pub(crate) fn times(&self, numerator: usize, denominator: usize) -> Self {
        match &self.0 {
            _ if numerator == denominator => self.clone(),
            Value::Exact(value) => {
                let factor = num_rational::Ratio::new(numerator, denominator);
                // Both are in lowest terms, so only small cross factors can cancel.
                let cancel = |big: &BigInt, small: usize| {
                    let common = (big % small).gcd(&small.into());
                    (big / &common, BigInt::from(small) / common)
                };
                let (top, under) = cancel(value.numer(), *factor.denom());
                let (bottom, over) = cancel(value.denom(), *factor.numer());
                Self::exact(BigRational::new_raw(top * over, bottom * under))
            }
            Value::Estimate(value) => Self::estimate(value * numerator as f64 / denominator as f64),
        }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Value::Exact(left), Value::Exact(right)) => Self::exact(left + right),
            _ => Self::estimate(self.to_f64() + other.to_f64()),
        }
    }

    /// This fraction divided by `whole`, which must not be 0.
    pub(crate) fn share_of(&self, whole: &Self) -> Self {
        match (&self.0, &whole.0) {
            (Value::Exact(part), Value::Exact(whole)) => Self::exact(part / whole),
            _ => Self::estimate(self.to_f64() / whole.to_f64()),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        match &self.0 {
            Value::Exact(value) => value.is_zero(),
            Value::Estimate(value) => *value == 0.0,
        }
    }

    /// One over this fraction, which must not be 0.
    pub(crate) fn inverse(&self) -> Self {
        match &self.0 {
            Value::Exact(value) => Self::exact(value.recip()),
            Value::Estimate(value) => Self::estimate(value.recip()),
        }
    }

    /// The nearest floating-point number.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Value::Exact(value) => value.to_f64().unwrap_or(f64::NAN),
            Value::Estimate(value) => *value,
        }
    }

    /// Whether the value is exact. If not, it is an estimate, which prints as a decimal.
    pub fn is_exact(&self) -> bool {
        matches!(self.0, Value::Exact(_))
    }

    /// Whether the fraction is exact and short enough to read: its denominator is below 10^6.
    pub(crate) fn is_short(&self) -> bool {
        matches!(&self.0, Value::Exact(value) if *value.denom() < BigInt::from(1_000_000))
    }

    /// The fraction if it is short enough to read, and otherwise a decimal marked with `≈`.
    pub fn brief(&self) -> String {
        if self.is_short() {
            self.to_string()
        } else {
            format!("≈{:.6}", self.to_f64())
        }
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Value::Exact(left), Value::Exact(right)) => {
                (left.numer() * right.denom()).partial_cmp(&(right.numer() * left.denom()))
            }
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Value::Exact(value) => value.fmt(formatter),
            Value::Estimate(value) => write!(formatter, "{value:.6}"),
        }
    }
}
