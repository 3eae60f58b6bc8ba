//! Which narration belongs to which scheme. A scheme that lacks one does not compile.

use super::narrator::Narrator;
use super::{
    compact, design, modified_grs, multi_message, one_shot, partition, private_computation,
    single_server,
};
use crate::engine::protocol::exchange::setting::{SchemeInfo, SchemeKind, Setting};
use crate::engine::runs::user::{User, UserPlan};
use crate::engine::schemes::scheme_plan::SchemePlan;
use crate::story::steps::topic::Chapter;

/// What a scheme does and where it comes from, in a sentence or two.
pub fn summary(about: &SchemeInfo) -> &'static str {
    match about.kind {
        SchemeKind::ModifiedGrs => modified_grs::SUMMARY,
        SchemeKind::Compact => compact::SUMMARY,
        SchemeKind::SingleServer => single_server::SUMMARY,
        SchemeKind::MultiMessage => multi_message::SUMMARY,
        SchemeKind::PrivateComputation => private_computation::SUMMARY,
        SchemeKind::OneShot => one_shot::SUMMARY,
        SchemeKind::Partition => partition::SUMMARY,
        SchemeKind::Design => design::SUMMARY,
    }
}

/// The steps between the demand and the queries. They follow from the public setting.
pub fn chapters(setting: &Setting) -> Vec<Chapter> {
    match setting.about().kind {
        SchemeKind::ModifiedGrs => modified_grs::chapters(setting),
        SchemeKind::Compact => compact::chapters(setting),
        SchemeKind::SingleServer => single_server::chapters(setting),
        SchemeKind::MultiMessage => multi_message::chapters(setting),
        SchemeKind::PrivateComputation => private_computation::chapters(setting),
        SchemeKind::OneShot => one_shot::chapters(setting),
        SchemeKind::Partition => partition::chapters(setting),
        SchemeKind::Design => design::chapters(setting),
    }
}

pub fn narrator(user: &User) -> &dyn Narrator {
    match &user.plan {
        UserPlan::Scheme(plan) => scheme_narrator(plan),
        UserPlan::Design(plan) => plan.as_ref(),
    }
}

fn scheme_narrator(plan: &SchemePlan) -> &dyn Narrator {
    match plan {
        SchemePlan::ModifiedGrs(plan) => plan,
        SchemePlan::Compact(plan) => plan,
        SchemePlan::SingleServer(plan) => plan,
        SchemePlan::MultiMessage(plan) => plan,
        SchemePlan::PrivateComputation(plan) => plan,
        SchemePlan::OneShot(plan) => plan,
        SchemePlan::Partition(plan) => plan,
    }
}
