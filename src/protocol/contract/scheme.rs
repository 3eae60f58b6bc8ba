//! What a scheme must provide. See `docs/contributing.md` for a tour.

use super::choices::{Choices, Needs};
use super::inference::{Verdict, View};
use crate::algebra::{Field, Fraction, Symbol};
use crate::error::Result;
use crate::progress::Progress;
use crate::protocol::exchange::layout::Layout;
use crate::protocol::exchange::query::Query;
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::{MAX_BLOCK, Size};
use crate::protocol::problem::demand::Demand;
use crate::protocol::problem::shape::Shape;
use crate::story::topic::{Chapter, Narrator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hides {
    /// W, provided that V is random and secret.
    Support,
    SupportAndCoefficients,
}

#[derive(Debug)]
pub struct About {
    pub name: &'static str,
    /// What it does and where it comes from, in a sentence or two.
    pub summary: &'static str,
    pub hides: Hides,
    pub safeguards: &'static [Safeguard],
}

/// A scheme's public side. Only [`Scheme::plan`] is ever handed a secret.
pub trait Scheme: Sync {
    fn about(&self) -> &'static About;

    /// Why the scheme cannot serve such a demand at any size, as the end of "the scheme…".
    fn objection(&self, _shape: Shape, _grs_form: bool) -> Option<&'static str> {
        None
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

    /// The steps between the demand and the queries.
    fn chapters(&self, setting: &Setting) -> Vec<Chapter>;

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

/// A value that the decoder has, within one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ingredient {
    Row { server: usize, row: usize },
    Decoded { lane: usize, index: usize },
}

/// A weighted sum. The decoder evaluates it, and the walkthrough shows the same one.
pub type Recipe = Vec<(Symbol, Ingredient)>;

/// The user's secrets, as recipes for turning answers into the result.
pub trait Plan: Narrator + Send + Sync {
    /// A row that is not sent, from other rows of the same server.
    fn restoring(&self, _row: usize) -> Vec<(Symbol, usize)> {
        Vec::new()
    }

    /// Fills in all of one server's unsent rows faster than by [`Plan::restoring`], or returns false.
    fn restore_quickly(&self, _rows: &mut [Symbol]) -> bool {
        false
    }

    /// The (lane, index) pairs in an order that their recipes allow. `None` means lane by lane.
    fn decoding_order(&self) -> Option<&[(u32, u32)]> {
        None
    }

    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe);

    /// One symbol of the result, from decoded symbols.
    fn assembling(&self, combination: usize, position: usize, recipe: &mut Recipe) {
        recipe.push((
            1,
            Ingredient::Decoded {
                lane: combination,
                index: position,
            },
        ));
    }
}
