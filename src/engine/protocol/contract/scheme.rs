//! What a scheme must provide. See `docs/contributing.md` for a tour.

use super::choices::{Choices, Needs};
use super::inference::{Verdict, View};
use super::plan::Plan;
use super::size::Size;
use crate::engine::algebra::{Field, Fraction};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::layout::Layout;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::{SchemeInfo, Setting};
use crate::engine::protocol::limits::MAX_BLOCK;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::shape::Shape;

/// What a query has besides its rows, which follow from the setting.
#[derive(Clone, Copy, Debug)]
pub struct QueryForm {
    /// Whether Q is sent.
    pub has_vectors: bool,
    /// The rows of β.
    pub functions: usize,
    pub slots: SlotForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotForm {
    Positions,
    SignedPositions,
    Vectors,
}

impl QueryForm {
    pub fn on_messages(slots: SlotForm) -> Self {
        Self {
            has_vectors: false,
            functions: 0,
            slots,
        }
    }

    pub fn on_super_messages(slots: SlotForm) -> Self {
        Self {
            has_vectors: true,
            functions: 0,
            slots,
        }
    }
}

/// The most that a scheme can be built to survive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resilience {
    Nothing,
    /// Any T below N.
    Collusion,
    /// Silence and lies as well.
    Faults,
}

/// A scheme's public side. Only [`Scheme::plan`] is ever handed a secret.
pub trait Scheme: Sync {
    fn about(&self) -> &'static SchemeInfo;

    /// Why the scheme cannot serve such a demand at any size, as the end of "the scheme…".
    fn objection(&self, _shape: Shape, _grs_form: bool) -> Option<&'static str> {
        None
    }

    fn resilience(&self) -> Resilience {
        Resilience::Nothing
    }

    /// The longest block when the scheme is named, or when `auto` chooses.
    fn max_block(&self, _named: bool) -> usize {
        MAX_BLOCK
    }

    fn size(&self, shape: Shape) -> Size;

    /// The rate by formula. A run counts its own.
    fn rate(&self, shape: Shape) -> Fraction;

    /// The same in floating point, quick enough for every point of a chart.
    fn rate_estimate(&self, shape: Shape) -> f64 {
        self.rate(shape).to_f64()
    }

    fn asked_servers(&self, shape: Shape) -> usize {
        shape.servers()
    }

    fn layout(&self, field: Field, shape: Shape) -> Layout;

    fn query_form(&self, shape: Shape) -> QueryForm;

    /// The decoder recovers this many blocks of symbols on its way to the result.
    fn lanes(&self, shape: Shape) -> usize {
        shape.combinations()
    }

    /// False if the decoded symbols are the result already.
    fn assembles(&self) -> bool {
        true
    }

    fn needs(&self, setting: &Setting) -> Needs;

    fn plan(
        &self,
        setting: &Setting,
        demand: &Demand,
        choices: Choices,
        progress: &Progress,
    ) -> Result<Planned>;

    /// Which secrets would have led a user who wants `candidate` to this view, and how likely they are.
    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a>;
}

/// The user's secret plan, and a query for each asked server.
pub type Planned = (Box<dyn Plan>, Vec<Query>);
