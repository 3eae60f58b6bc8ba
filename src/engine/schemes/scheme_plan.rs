//! The plan of any scheme, kept by its own type.

use super::compact::plan::CompactPlan;
use super::modified_grs::plan::ModifiedGrsPlan;
use super::multi_message::plan::RetrievalPlan;
use super::one_shot::plan::OneShotPlan;
use super::partition::plan::PartitionPlan;
use super::private_computation::plan::ComputationPlan;
use super::single_server::plan::SinglePlan;
use crate::engine::protocol::contract::plan::Plan;

/// The user's secrets in one of the schemes.
pub enum SchemePlan {
    ModifiedGrs(ModifiedGrsPlan),
    Compact(CompactPlan),
    SingleServer(SinglePlan),
    MultiMessage(RetrievalPlan),
    PrivateComputation(ComputationPlan),
    OneShot(OneShotPlan),
    Partition(PartitionPlan),
}

impl SchemePlan {
    /// The part of the plan that the decoder needs, which every scheme has.
    pub fn recipes(&self) -> &dyn Plan {
        match self {
            Self::ModifiedGrs(plan) => plan,
            Self::Compact(plan) => plan,
            Self::SingleServer(plan) => plan,
            Self::MultiMessage(plan) => plan,
            Self::PrivateComputation(plan) => plan,
            Self::OneShot(plan) => plan,
            Self::Partition(plan) => plan,
        }
    }
}
