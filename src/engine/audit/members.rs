//! Each message's chance of being in W, and what is left once one member of W is known.

use itertools::Itertools;

use super::posterior::Audit;
use crate::engine::algebra::Fraction;

/// What the observers take V to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    Random,
    /// Small, as people type it. In an audit that did not weigh this, it is the same as `Random`.
    Small,
}

/// An audit's posterior, by set and by message.
#[derive(Clone, Debug)]
pub struct MemberChances {
    /// The message, if any, that the observers know to be in W.
    pub known: Option<usize>,
    /// The chance of each of the audit's candidates. If none has the known message, all are 0.
    pub sets: Vec<Fraction>,
    /// For each message, the chance that it is in W.
    pub members: Vec<Fraction>,
    /// The indices of the candidates that fit the view and have the known message.
    pub remaining: Vec<usize>,
}

/// The sum of some chances. Neighbours are mostly equal, and those take one multiplication.
fn total<'a>(chances: impl Iterator<Item = &'a Fraction>) -> Fraction {
    let runs = chances
        .filter(|chance| !chance.is_zero())
        .dedup_with_count();
    runs.fold(Fraction::new(0, 1), |sum, (count, chance)| {
        sum.plus(&chance.times(count, 1))
    })
}

impl Audit {
    /// The posterior by set and by message, for observers who may also know one message to be in W.
    /// It is `None` if the candidates were only sampled.
    pub fn member_chances(
        &self,
        expectation: Expectation,
        known: Option<usize>,
    ) -> Option<MemberChances> {
        if self.is_sample() {
            return None;
        }
        let chance = |place: usize| match (&self.if_small, expectation) {
            (Some(guess), Expectation::Small) => &guess.probabilities[place],
            _ => &self.candidates[place].probability,
        };
        let remaining = self.candidates.iter().positions(|candidate| {
            candidate.verdict.is_ok()
                && known.is_none_or(|known| candidate.support.contains(&known))
        });
        let remaining = remaining.collect_vec();
        let whole = total(remaining.iter().map(|&place| chance(place)));

        let mut sets = vec![Fraction::new(0, 1); self.candidates.len()];
        let mut holders: Vec<Vec<usize>> =
            vec![Vec::new(); self.observation.setting().shape.messages()];
        for &place in remaining.iter().filter(|_| !whole.is_zero()) {
            sets[place] = match known {
                Some(_) => chance(place).share_of(&whole),
                None => chance(place).clone(),
            };
            for &member in &self.candidates[place].support {
                holders[member].push(place);
            }
        }
        let member = |places: &Vec<usize>| total(places.iter().map(|&place| &sets[place]));
        Some(MemberChances {
            known,
            members: holders.iter().map(member).collect(),
            sets,
            remaining,
        })
    }
}
