//! What a scheme must provide. See `docs/contributing.md` for a tour.

use super::scheme_plan::SchemePlan;
use crate::engine::algebra::{Field, Fraction};
use crate::engine::error::Result;
use crate::engine::protocol::contract::choices::Needs;
use crate::engine::protocol::contract::inference::{Verdict, View};
use crate::engine::protocol::contract::plan::PlanInputs;
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::layout::Layout;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::{SchemeInfo, Setting};
use crate::engine::protocol::problem::shape::Shape;

/// A scheme's public side. Only [`Scheme::plan`] is ever handed a secret.
pub trait Scheme: Sync {
    fn about(&self) -> &'static SchemeInfo;

    /// Why the scheme cannot serve such a demand at any size, as the end of "the scheme…".
    fn objection(&self, _shape: Shape, _grs_form: bool) -> Option<&'static str> {
        None
    }

    fn size(&self, shape: Shape) -> Size;

    /// The rate by formula. A run finds its own rate by counting symbols.
    fn rate(&self, shape: Shape) -> Fraction;

    /// The rate in floating point, quick enough for every point of a chart.
    fn rate_estimate(&self, shape: Shape) -> f64 {
        self.rate(shape).to_f64()
    }

    fn asked_servers(&self, shape: Shape) -> usize {
        shape.servers()
    }

    fn layout(&self, field: Field, shape: Shape) -> Layout;

    /// The number of lanes: block-long lists of symbols that are decoded on the way to the result.
    fn lanes(&self, shape: Shape) -> usize {
        shape.combinations()
    }

    /// Whether the result must be assembled from the decoded symbols. If not, they are the result.
    fn assembles(&self) -> bool {
        true
    }

    /// The random choices to draw. They also fix a query's form: β has a row for each scale, and
    /// the slots hold vectors if any matrix is drawn.
    fn needs(&self, setting: &Setting) -> Needs;

    /// The user's secret plan, and a query for each asked server.
    fn plan(&self, inputs: PlanInputs) -> Result<(SchemePlan, Vec<Query>)>;

    /// The secrets that would give this view if W were `candidate`, and how likely they are.
    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a>;
}

impl PartialEq for dyn Scheme + '_ {
    fn eq(&self, other: &Self) -> bool {
        self.about().kind == other.about().kind
    }
}
