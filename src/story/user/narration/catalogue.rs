//! Which narration belongs to which scheme. One that has none is told by its queries alone.

use std::any::Any;

use super::narrator::Narrator;
use super::{
    compact, design, modified_grs, multi_message, one_shot, private_computation, single_server,
};
use crate::engine::judge::design_plan::DesignPlan;
use crate::engine::protocol::exchange::setting::{SchemeInfo, Setting};
use crate::engine::runs::design_run;
use crate::engine::runs::user::User;
use crate::engine::schemes::compact::plan::CompactPlan;
use crate::engine::schemes::modified_grs::plan::ModifiedGrsPlan;
use crate::engine::schemes::multi_message::plan::RetrievalPlan;
use crate::engine::schemes::one_shot::plan::OneShotPlan;
use crate::engine::schemes::private_computation::plan::ComputationPlan;
use crate::engine::schemes::single_server::plan::SinglePlan;
use crate::story::steps::topic::Chapter;

struct Narration {
    scheme: &'static str,
    /// What the scheme does and where it comes from, in a sentence or two.
    summary: &'static str,
    /// The steps between the demand and the queries. They follow from the public setting.
    chapters: fn(&Setting) -> Vec<Chapter>,
    narrator: fn(&dyn Any) -> Option<&dyn Narrator>,
}

const fn told<P: Narrator + Any>(
    scheme: &'static str,
    summary: &'static str,
    chapters: fn(&Setting) -> Vec<Chapter>,
) -> Narration {
    Narration {
        scheme,
        summary,
        chapters,
        narrator: |plan| Some(plan.downcast_ref::<P>()?),
    }
}

const NARRATIONS: &[Narration] = &[
    told::<ModifiedGrsPlan>(
        "modified-grs",
        modified_grs::SUMMARY,
        modified_grs::chapters,
    ),
    told::<CompactPlan>("compact", compact::SUMMARY, compact::chapters),
    told::<SinglePlan>(
        "single-server",
        single_server::SUMMARY,
        single_server::chapters,
    ),
    told::<RetrievalPlan>(
        "multi-message",
        multi_message::SUMMARY,
        multi_message::chapters,
    ),
    told::<ComputationPlan>(
        "private-computation",
        private_computation::SUMMARY,
        private_computation::chapters,
    ),
    told::<OneShotPlan>("one-shot", one_shot::SUMMARY, one_shot::chapters),
    told::<DesignPlan>(design_run::ABOUT.name, design::SUMMARY, design::chapters),
];

fn narration(scheme: &str) -> Option<&'static Narration> {
    NARRATIONS
        .iter()
        .find(|narration| narration.scheme == scheme)
}

pub fn summary(about: &SchemeInfo) -> &'static str {
    narration(about.name).map_or("", |narration| narration.summary)
}

pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    narration(setting.about().name).map_or_else(Vec::new, |narration| (narration.chapters)(setting))
}

pub fn narrator(user: &User) -> &dyn Narrator {
    let own =
        narration(user.scheme()).and_then(|narration| (narration.narrator)(user.plan.as_ref()));
    own.unwrap_or(user)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::schemes::selection::scheme_names;

    #[test]
    fn the_schemes_that_lack_a_narration_are_listed_here() {
        let lacking: Vec<&str> = scheme_names()
            .filter(|name| narration(name).is_none())
            .collect();
        assert_eq!(lacking, [""; 0]);
    }
}
