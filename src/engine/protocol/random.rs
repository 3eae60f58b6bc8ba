//! Seeds, and the draws made from them.
//!
//! A saved scenario must replay in every release. So the draws take only the raw words of `rand`'s
//! ChaCha20, which is a standard. They avoid its samplers, whose values may change.

use std::fmt;
use std::str::FromStr;

use rand::rngs::{ChaCha20Rng, SysRng};
use rand::{Rng, SeedableRng, TryRng};

use crate::engine::algebra::{Field, Symbol};
use crate::engine::error::{Error, Subject};

/// The 256-bit key that all random choices of a run come from.
///
/// A seed made from a number makes a run repeatable, and so not secret. It prints as that number;
/// any other seed prints as 64 hexadecimal digits. Both forms parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// A seed from the operating system's generator.
    pub fn fresh() -> Self {
        let mut key = [0; 32];
        SysRng
            .try_fill_bytes(&mut key)
            .expect("the operating system gives random numbers");
        Self(key)
    }

    /// The number that this seed was made from, if any.
    pub fn number(self) -> Option<u64> {
        let (number, rest) = self.0.split_first_chunk()?;
        rest.iter()
            .all(|&byte| byte == 0)
            .then(|| u64::from_le_bytes(*number))
    }

    /// Derives the seed of another run. It is as secret as this seed is.
    pub(crate) fn next(self) -> Self {
        let mut key = [0; 32];
        RandomStream::new(self, Stream::NextRun)
            .0
            .fill_bytes(&mut key);
        Self(key)
    }

    pub(crate) fn from_key(key: [u8; 32]) -> Self {
        Self(key)
    }

    pub(crate) fn key(self) -> [u8; 32] {
        self.0
    }
}

impl From<u64> for Seed {
    fn from(number: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&number.to_le_bytes());
        Self(key)
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            Some(number) => number.fmt(formatter),
            None => self
                .0
                .iter()
                .try_for_each(|byte| write!(formatter, "{byte:02x}")),
        }
    }
}

impl FromStr for Seed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits: Option<Vec<u32>> = text.chars().map(|digit| digit.to_digit(16)).collect();
        match (digits, text.parse::<u64>()) {
            (Some(digits), _) if digits.len() == 64 => Ok(Self(std::array::from_fn(|byte| {
                (digits[2 * byte] * 16 + digits[2 * byte + 1]) as u8
            }))),
            (_, Ok(number)) => Ok(number.into()),
            _ => Err(Subject::Randomness
                .error("a seed is a whole number from 0 to 2^64 - 1, or 64 hexadecimal digits")),
        }
    }
}

/// The seeds that a user's random choices are drawn from.
#[derive(Clone, Copy, Debug)]
pub struct Seeds {
    /// The seed of the points, the masks and δ (Steps 1 to 3).
    pub vectors: Seed,
    /// The seed of the shuffles, signs, matrices and noise (Step 4).
    pub slots: Seed,
    /// The seed of the parts into which `partition` cuts the messages.
    pub parts: Seed,
}

impl From<Seed> for Seeds {
    fn from(seed: Seed) -> Self {
        Self {
            vectors: seed,
            slots: seed,
            parts: seed,
        }
    }
}

/// A kind of random choice. Each has its own ChaCha20 stream, so pinning one or turning it off
/// leaves the rest alone. The numbers are part of the scenario format.
#[derive(Clone, Copy, Debug)]
pub enum Stream {
    Database = 0,
    Demand = 1,
    Points = 2,
    Masks = 3,
    Scales = 4,
    Shuffles = 5,
    Signs = 6,
    Matrices = 7,
    AuditSample = 8,
    NextRun = 9,
    /// The servers that lie on one sheet of a class set.
    Liars = 10,
    Parts = 11,
    /// The order of the options of a lesson's questions.
    Options = 12,
}

pub struct RandomStream(ChaCha20Rng);

impl RandomStream {
    pub fn new(seed: Seed, stream: Stream) -> Self {
        let mut generator = ChaCha20Rng::from_seed(seed.0);
        generator.set_stream(stream as u64);
        Self(generator)
    }

    /// Draws a number that is exactly uniform on `0..bound`, by rejection.
    pub fn below(&mut self, bound: u64) -> u64 {
        let mask = bound.next_power_of_two() - 1;
        loop {
            let draw = self.0.next_u64() & mask;
            if draw < bound {
                return draw;
            }
        }
    }

    pub fn non_zero(&mut self, field: Field, count: usize) -> Vec<Symbol> {
        (0..count)
            .map(|_| 1 + self.below(field.modulus() - 1))
            .collect()
    }

    /// `count` different numbers below `bound`, none of them in `taken`, in random order.
    pub fn distinct(&mut self, bound: u64, count: usize, taken: &[u64]) -> Vec<u64> {
        let mut seen: std::collections::HashSet<u64> = taken.iter().copied().collect();
        std::iter::repeat_with(|| self.below(bound))
            .filter(|&draw| seen.insert(draw))
            .take(count)
            .collect()
    }

    /// A uniform subset of `0..pool`, sorted.
    pub fn subset(&mut self, pool: usize, size: usize) -> Vec<usize> {
        let mut members: Vec<usize> = self.permutation(pool)[..size]
            .iter()
            .map(|&member| member as usize)
            .collect();
        members.sort_unstable();
        members
    }

    pub fn permutation(&mut self, length: usize) -> Vec<u32> {
        let mut order: Vec<u32> = (0..length as u32).collect();
        for last in (1..length).rev() {
            order.swap(last, self.below(last as u64 + 1) as usize);
        }
        order
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn seed_zero_gives_the_published_chacha20_stream() {
        assert_eq!(
            RandomStream::new(0.into(), Stream::Database).below(1 << 63),
            0x903d_f1a0_ade0_b876 % (1 << 63)
        );
    }

    #[test]
    fn seeds_survive_printing() {
        for seed in [Seed::fresh(), 0.into(), u64::MAX.into()] {
            assert_eq!(seed.to_string().parse(), Ok(seed));
        }
        assert_ne!(Seed::fresh(), Seed::fresh());
    }

    #[test]
    fn permutations_are_even_handed() {
        let mut random = RandomStream::new(1.into(), Stream::Shuffles);
        let counts = (0..6000).map(|_| random.permutation(3)).counts();
        assert_eq!(counts.len(), 6);
        assert!(
            counts.values().all(|count| (900..1100).contains(count)),
            "{counts:?}"
        );
    }
}
