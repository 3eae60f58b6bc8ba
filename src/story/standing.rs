//! How a run's rate stands against the bound, and what that bound assumes.

use std::cmp::Ordering;

use super::walkthrough::Walkthrough;
use crate::engine::capacity::rate_bound;
use crate::engine::protocol::exchange::promise::Privacy;

impl Walkthrough {
    /// Whether the messages are a table's columns, which need not be independent and uniform.
    fn is_on_table(&self) -> bool {
        !self.labels.outputs.is_empty()
    }

    /// The bound's name: `capacity` where it is known to be reached, and otherwise `bound`.
    pub fn bound_name(&self) -> &'static str {
        match self.setting().privacy() {
            _ if !self.bound.is_tight || self.is_on_table() => "bound",
            Privacy::Joint => "capacity",
            Privacy::Individual => "capacity under individual privacy",
        }
    }

    /// The schemes that the bound holds for, as the end of "no…".
    pub fn rivals(&self) -> &'static str {
        match self.setting().privacy() {
            Privacy::Joint => "private scheme",
            Privacy::Individual => "scheme that hides each message",
        }
    }

    /// What the bound assumes that a reader of this run might not, with a space before it.
    pub fn bound_terms(&self) -> &'static str {
        let has_spares = self.setting().shape.tolerance().spare() > 0;
        match (self.is_on_table(), has_spares) {
            (false, false) => "",
            (true, false) => " for independent, uniform messages",
            (false, true) => " for one round of queries and no error",
            (true, true) => " for independent, uniform messages, one round of queries and no error",
        }
    }

    /// The rate compared with the bound: `2/3 = capacity`, or `1/2 < capacity 2/3`.
    pub fn rate_beside_bound(&self) -> String {
        let rate = self.run.rate();
        let name = self.bound_name();
        let bound = &self.bound.rate;
        match rate.partial_cmp(bound) {
            Some(Ordering::Equal) => format!("{} = {name}", rate.brief()),
            _ if (bound.to_f64() - rate.to_f64()).abs() < 1e-6 => {
                format!("{}, within a millionth of the {name}", rate.brief())
            }
            Some(Ordering::Less) => format!("{} < {name} {}", rate.brief(), bound.brief()),
            _ => format!("{} > {name} {}", rate.brief(), bound.brief()),
        }
    }

    /// A sentence on the capacity under joint privacy, for a run that promises less.
    pub fn joint_capacity(&self) -> Option<String> {
        match self.setting().privacy() {
            Privacy::Joint => None,
            Privacy::Individual => Some(format!(
                "Under joint privacy, which hides the whole set, the capacity is {}.",
                rate_bound(self.setting().shape).brief()
            )),
        }
    }
}
