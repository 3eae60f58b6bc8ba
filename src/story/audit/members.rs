//! Each message's chance of being in W, in words.

use itertools::{Itertools, MinMaxResult};

use crate::engine::algebra::Fraction;
use crate::engine::algebra::subsets::rough_binomial;
use crate::engine::audit::Audit;
use crate::engine::audit::members::MemberChances;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::{count, magnitude};

/// Why an audit has no chance for each message.
pub const ONLY_SAMPLED: &str =
    "the sets were only sampled, so each message's chance is not known; lower K or D";

impl MemberChances {
    /// Compares the messages' chances with what they were before the query.
    fn comparison(&self, audit: &Audit, names: &Names) -> String {
        let shape = audit.observation.setting().shape;
        let prior = Fraction::new(shape.support(), shape.messages());
        let is_unmoved = |chance: &Fraction| (chance.to_f64() - prior.to_f64()).abs() < 1e-12;
        match self.members.iter().map(Fraction::to_f64).position_minmax() {
            MinMaxResult::MinMax(least, most) if !self.members.iter().all(is_unmoved) => format!(
                "Before the query, each message was in W with chance {prior}. Now that goes from {} for {} to {} for {}.",
                self.members[least].brief(),
                names.message(least),
                self.members[most].brief(),
                names.message(most)
            ),
            _ => format!("Each message is in W with chance {prior}, as before the query."),
        }
    }

    /// Says which sets are left for observers who know that `member` is in W.
    fn consequence(&self, audit: &Audit, names: &Names, member: usize) -> String {
        let shape = audit.observation.setting().shape;
        let name = names.message(member);
        let without_query = rough_binomial(shape.messages() - 1, shape.support() - 1);
        let left = match self.remaining[..] {
            [] => return format!("The query shows that {name} is not in W."),
            [only] => format!("W must be {}", names.set(&audit.candidates[only].support)),
            _ => format!("{} sets are left", count(self.remaining.len())),
        };
        let comparison = match (self.remaining.len() as f64) < without_query {
            true => format!(
                "Without the query, {} sets would be left.",
                magnitude(without_query)
            ),
            false => "The query rules out none besides.".into(),
        };
        format!("If {name} is known to be in W, {left}. {comparison}")
    }

    /// What these chances show, in a sentence or two.
    pub fn finding(&self, audit: &Audit, names: &Names) -> String {
        match self.known {
            Some(member) => self.consequence(audit, names, member),
            None => self.comparison(audit, names),
        }
    }

    /// The indices of the audit's candidates, the likeliest first.
    pub fn likeliest_sets(&self) -> Vec<usize> {
        let rated = self.sets.iter().map(Fraction::to_f64).enumerate();
        let sorted = rated.sorted_by(|left, right| right.1.total_cmp(&left.1));
        sorted.map(|(place, _)| place).collect()
    }
}
