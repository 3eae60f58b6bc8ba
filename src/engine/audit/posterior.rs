//! Bayes' rule over the candidates for W.

use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::observation::Observation;
use super::small::{Guess, Scales};
use crate::engine::algebra::Fraction;
use crate::engine::algebra::subsets::{ln_binomial, rough_binomial};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::evidence::{Cause, Evidence, Excerpt};
use crate::engine::protocol::contract::inference::Needed;
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes};
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::random::{RandomStream, Stream};
use crate::engine::schemes::catalogue::ALL;

/// The most candidates that are listed in full, provided that checking them fits `BUDGET`.
const MAX_LISTED: f64 = 20_000.0;
const ALWAYS_LISTED: f64 = 64.0;
const MAX_SAMPLE: usize = 1000;
/// The work allowed for one audit, in rough multiplications. It takes a few seconds.
const BUDGET: f64 = 3e9;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub support: Vec<usize>,
    pub probability: Fraction,
    /// The index of this candidate's entry in `Audit::likelihoods`, or the evidence against it.
    pub verdict: Result<usize, Evidence>,
    /// The V that this candidate would need, if the view fixes one or its span.
    pub needs: Option<Excerpt>,
}

pub struct Audit {
    pub observation: Observation,
    /// The candidates in lexicographic order. A sample's probabilities assume that W is in it.
    /// Where Q shows parts, only those are listed.
    pub candidates: Vec<Candidate>,
    /// The different likelihoods that occur.
    pub likelihoods: Vec<Vec<Factor>>,
    /// The number of possible W, C(K, D).
    pub total: f64,
    /// The leak: the prior's entropy less the posterior's. For a sample, it is an estimate.
    pub leaked_bits: f64,
    /// The posterior of observers that expect small coefficients, if that was asked for.
    pub if_small: Option<Guess>,
    pub other_runs: OtherRuns,
}

/// What a server's other runs add to an audit whose posterior leaves them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OtherRuns {
    /// There are none, or the scheme hides V, so that they say nothing of this run.
    Harmless,
    /// The scheme does not hide V, so a related demand among them could give W away.
    Unweighed,
    /// They name members of W. The bits leaked then count those members, and are a lower bound.
    NameMembers,
}

/// The entropy of W before any query, log2 C(K, D), even where that count overflows a float.
pub fn prior_bits(shape: Shape) -> f64 {
    match rough_binomial(shape.messages(), shape.support()) {
        total if total.is_finite() => total.log2(),
        _ => ln_binomial(shape.messages() as f64, shape.support() as f64) / std::f64::consts::LN_2,
    }
}

/// How many tables the size of Q it takes to check one candidate against Q.
fn vector_tables(setting: &Setting) -> usize {
    match setting.grs_step {
        true => 1,
        false => setting.shape.super_messages(),
    }
}

/// The work of checking one candidate, in rough multiplications.
fn candidate_cost(size: &Size, shape: Shape, tables: usize) -> f64 {
    let per_message = 256 + tables * shape.super_messages() * shape.combinations();
    10.0 * size.upload
        + (shape.messages() * per_message) as f64
        + size.block * shape.messages() as f64
}

/// The work of checking every candidate and building a witness, in rough multiplications. It is
/// `None` for a hand-made design, which has no audit.
pub fn full_cost(setting: &Setting) -> Option<f64> {
    let (about, shape) = (setting.about(), setting.shape);
    let scheme = ALL
        .iter()
        .find(|scheme| scheme.about().kind == about.kind)?;
    let tables = usize::from(about.sends_vectors()) * vector_tables(setting);
    let size = scheme.size(shape);
    let candidates = match setting.shows_parts() {
        true => shape.parts() as f64,
        false => rough_binomial(shape.messages(), shape.support()),
    };
    Some(candidates * candidate_cost(&size, shape, tables) + size.work)
}

impl Observation {
    /// The parts if Q shows any, or else every candidate, or else a uniform sample that depends on
    /// the sizes alone.
    fn candidates(&self, total: f64) -> Vec<Vec<usize>> {
        if let Some(parts) = self.parts() {
            return parts;
        }
        let shape = self.setting.shape;
        let mut queries = self.runs[0].iter();
        let tables = match queries.any(|(_, query)| query.functions.vectors().is_some()) {
            true => vector_tables(&self.setting),
            false => 0,
        };
        let cost = candidate_cost(&self.scheme.size(shape), shape, tables);
        let affordable = (BUDGET / cost / self.runs.len() as f64).clamp(ALWAYS_LISTED, MAX_LISTED);
        if total <= affordable {
            return (0..shape.messages())
                .combinations(shape.support())
                .collect();
        }
        let mut random = RandomStream::new(0.into(), Stream::AuditSample);
        let sample =
            std::iter::repeat_with(|| random.subset(shape.messages(), shape.support())).unique();
        sample
            .take(MAX_SAMPLE.min(affordable as usize))
            .sorted()
            .collect()
    }

    pub fn audit(self, progress: &Progress) -> Result<Audit> {
        let total = rough_binomial(self.setting.shape.messages(), self.setting.shape.support());
        let supports = self.candidates(total);
        let checked = supports.len();
        let scales = self
            .expects_small
            .then(|| Scales::new(&self.setting, checked));
        let (mut candidates, mut smallness) = (Vec::new(), Vec::new());
        let (mut likelihoods, mut holders): (Vec<Vec<Factor>>, Vec<usize>) = Default::default();
        for support in supports {
            progress.report("Checking each possible W", candidates.len(), checked)?;
            let weighed = self.weigh(&support);
            let needed = weighed.as_ref().map_or(&Needed::Any, |(needed, _)| needed);
            let needs = needed.matrix().map(Excerpt::of);
            smallness.extend(scales.as_ref().map(|scales| scales.weigh(needed)));
            let verdict = weighed.map(|(_, mut factors)| {
                factors.sort();
                let place = likelihoods.iter().position(|known| *known == factors);
                let place = place.unwrap_or_else(|| {
                    likelihoods.push(factors);
                    holders.push(0);
                    holders.len() - 1
                });
                holders[place] += 1;
                place
            });
            candidates.push(Candidate {
                support,
                probability: Fraction::new(0, 1),
                verdict,
                needs,
            });
        }
        let shares = posterior(&likelihoods, &holders);
        let share = |candidate: &Candidate| Some(&shares[*candidate.verdict.as_ref().ok()?]);
        for candidate in &mut candidates {
            candidate.probability = Fraction::exact(share(candidate).cloned().unwrap_or_default());
        }
        // The sets that are not parts are ruled out with no check, and that leaks too.
        let unlisted_bits = match self.setting.shows_parts() {
            true => prior_bits(self.setting.shape) - (checked as f64).log2(),
            false => 0.0,
        };
        let if_small = scales.map(|scales| {
            let both = candidates.iter().zip(smallness);
            let both = both.map(|(candidate, smallness)| Some((share(candidate)?, smallness)));
            let mut guess = scales.guess(&both.collect_vec());
            guess.leaked_bits += unlisted_bits;
            guess
        });
        Ok(Audit {
            other_runs: OtherRuns::Harmless,
            observation: self,
            candidates,
            likelihoods,
            total,
            leaked_bits: leaked_bits(&shares, &holders, checked) + unlisted_bits,
            if_small,
        })
    }
}

/// The probability of one candidate with each likelihood, when `holders` candidates have it. The
/// prior is uniform, so it cancels. So do the factors that all likelihoods share, and those are
/// never multiplied out.
fn posterior(likelihoods: &[Vec<Factor>], holders: &[usize]) -> Vec<BigRational> {
    // For each count of outcomes, how often it multiplies less how often it divides.
    let exponents = |factors: &[Factor], sign: i32, tally: &mut HashMap<Outcomes, i32>| {
        for factor in factors {
            *tally.entry(factor.outcomes).or_default() -= sign;
            if let Some(ways) = factor.ways {
                *tally.entry(ways).or_default() += sign;
            }
        }
    };
    let relative = |factors: &Vec<Factor>| -> BigRational {
        let mut tally = HashMap::new();
        exponents(factors, 1, &mut tally);
        exponents(&likelihoods[0], -1, &mut tally);
        let differing = tally.into_iter().filter(|(_, exponent)| *exponent != 0);
        differing
            .map(|(outcomes, exponent)| {
                BigRational::from_integer(outcomes.count().into()).pow(exponent)
            })
            .product()
    };
    let weights: Vec<BigRational> = likelihoods.iter().map(relative).collect();
    let sum: BigRational = weights
        .iter()
        .zip(holders)
        .map(|(weight, &holders)| weight * BigRational::from_integer(holders.into()))
        .sum();
    weights.into_iter().map(|weight| weight / &sum).collect()
}

/// The leak in bits, Σ p·log2(p / prior). If a whole sample is ruled out, it is log2 of the
/// sample's size, since roughly that much at least has leaked.
fn leaked_bits(shares: &[BigRational], holders: &[usize], checked: usize) -> f64 {
    let times = |share: &BigRational, factor: usize| {
        (share * BigRational::from_integer(factor.into()))
            .to_f64()
            .unwrap_or(0.0)
    };
    match shares.is_empty() {
        true => (checked as f64).log2(),
        false => shares
            .iter()
            .zip(holders)
            .map(|(share, &holders)| times(share, holders) * times(share, checked).log2())
            .sum(),
    }
}

impl Audit {
    pub fn is_sample(&self) -> bool {
        !self.observation.setting.shows_parts() && (self.candidates.len() as f64) < self.total
    }

    /// How many sets are ruled out without being listed, because they are not parts.
    pub fn unlisted(&self) -> f64 {
        match self.observation.setting.shows_parts() {
            true => self.total - self.candidates.len() as f64,
            false => 0.0,
        }
    }

    /// Whether the true leak may be larger, as what gives W away can lie outside what was weighed.
    pub fn is_lower_bound(&self) -> bool {
        self.other_runs == OtherRuns::NameMembers
            || (self.is_sample() && !self.observation.is_covered())
    }

    /// The causes of all the evidence that rules out candidates.
    pub fn causes(&self) -> BTreeSet<Cause> {
        let evidence = self
            .candidates
            .iter()
            .filter_map(|candidate| candidate.verdict.as_ref().err());
        let parts = (self.unlisted() > 0.0).then_some(Cause::Parts);
        evidence.map(Evidence::cause).chain(parts).collect()
    }

    /// Whether every candidate that is listed fits the view equally well.
    fn is_list_level(&self) -> bool {
        self.remaining() == self.candidates.len()
            && self.candidates.iter().map(|it| &it.probability).all_equal()
    }

    /// Whether the posterior is uniform, like the prior.
    pub fn is_level(&self) -> bool {
        self.unlisted() == 0.0 && self.is_list_level()
    }

    /// Whether this view has the kind of privacy that the scheme promises.
    pub fn is_as_promised(&self) -> bool {
        match self.observation.setting.privacy() {
            Privacy::Joint => self.is_level(),
            // Each message is in just one part.
            Privacy::Individual => self.is_list_level(),
        }
    }

    /// Whether nothing leaks beyond what the scheme allows, in this view or through other runs.
    pub fn finds_no_leak(&self) -> bool {
        self.is_as_promised() && self.other_runs != OtherRuns::NameMembers
    }

    /// The number of candidates that could have produced the view.
    pub fn remaining(&self) -> usize {
        self.candidates
            .iter()
            .filter(|candidate| candidate.verdict.is_ok())
            .count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::protocol::contract::likelihood::{Outcomes, Secret};

    #[test]
    fn unequal_likelihoods_are_weighed_exactly_and_shared_factors_are_never_evaluated() {
        let huge = Factor::one_of(
            Secret::Shuffle,
            Outcomes::Distinct {
                pool: 1 << 40,
                draws: 1 << 39,
            },
        );
        let coin = Factor::one_of(
            Secret::Signs,
            Outcomes::Independent {
                options: 2,
                draws: 1,
            },
        );
        let shares = posterior(&[vec![huge, coin], vec![huge, coin, coin]], &[1, 2]);
        assert_eq!(
            shares.iter().map(ToString::to_string).collect_vec(),
            ["1/2", "1/4"]
        );
        assert_eq!(leaked_bits(&shares, &[1, 2], 4), 0.5);
    }
}
