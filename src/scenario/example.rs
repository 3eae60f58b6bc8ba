//! Example 1, which fills the gaps when no scenario is named.

use super::definition::{Changes, DemandSpec, Scenario};
use super::file;
use crate::engine::error::Result;

const EXAMPLE: &str = include_str!("../../assets/example-1.toml");

impl Scenario {
    pub fn example() -> Result<Self> {
        file::parse(EXAMPLE)
    }

    /// Whether this scenario poses Example 1's problem: its sizes, its q and its demand.
    pub(super) fn is_example(&self) -> bool {
        Self::example().is_ok_and(|example| self.has_same_problem(&example))
    }

    /// Builds a scenario from `changes` when none is named. Example 1 fills the gaps, but its q and
    /// seed give way to the defaults when the problem changes.
    pub fn from_changes(changes: Changes) -> Result<Self> {
        let example = Self::example()?;
        let restated = changes.servers.is_some()
            || changes.messages.is_some()
            || changes.field.is_some()
            || changes.tolerance(example.tolerance) != example.tolerance;
        let fresh = changes.seed.is_none()
            && (restated || changes.want.is_some() || changes.data.is_some());
        let too_few = changes
            .messages
            .is_some_and(|messages| messages < example.want.sizes().0);
        let first_message = changes.want.is_none() && (changes.data.is_some() || too_few);
        let free_field = changes.field.is_none();
        let mut scenario = example.changed(changes);
        if fresh {
            scenario.seed = None;
        }
        if free_field && !scenario.has_same_problem(&example) {
            scenario.field = None;
        }
        if first_message {
            scenario.want = DemandSpec::Typed(vec!["X1".into()]);
        }
        Ok(scenario)
    }

    /// Applies `changes` to the `named` scenario, or else to Example 1.
    pub fn based_on(named: Option<Self>, changes: Changes) -> Result<Self> {
        match named {
            Some(named) => Ok(named.changed(changes)),
            None => Self::from_changes(changes),
        }
    }
}
