//! What everyone knows before a run. Nothing here depends on W or on a random choice.

use std::sync::Arc;

use super::folding::Folding;
use super::layout::Layout;
use super::promise::{Privacy, Promise};
use super::safeguard::{Safeguard, Safeguards};
use crate::engine::algebra::{Field, Matrix};
use crate::engine::protocol::problem::demand::find_grs_form;
use crate::engine::protocol::problem::shape::Shape;

/// Whether a scheme can be built to survive servers that collude, fall silent or lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resilience {
    Nothing,
    /// It survives all three, but `auto` takes it only where no server is spare.
    FaultsIfNamed,
    Faults,
}

/// Each scheme, as a value to match on. A hand-made design stands in for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SchemeKind {
    ModifiedGrs,
    Compact,
    SingleServer,
    MultiMessage,
    PrivateComputation,
    OneShot,
    Partition,
    Design,
}

/// The facts about a scheme that hold at every size.
#[derive(Debug)]
pub struct SchemeInfo {
    pub kind: SchemeKind,
    pub name: &'static str,
    pub promise: Promise,
    pub folding: Folding,
    pub safeguards: &'static [Safeguard],
    pub resilience: Resilience,
    /// Whether the user inverts a block × block matrix, which allows only a short block.
    pub inverts_matrix: bool,
}

impl SchemeInfo {
    /// Whether the queries carry Q.
    pub fn sends_vectors(&self) -> bool {
        self.folding != Folding::None
    }

    /// Whether the queries start with the GRS step, for a V in GRS form.
    pub fn has_grs_step(&self) -> bool {
        self.folding == Folding::AnySet
    }
}

/// What the choice of scheme and construction gives away about V.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShownForm {
    Nothing,
    Grs,
    NotGrs,
}

/// What a run of a hand-made table has in place of a scheme's formulas.
#[derive(Clone)]
pub struct HandMade {
    /// For each server, its number of rows. They all go in one round.
    pub rows: Vec<usize>,
    /// The number of functions, or 0 if the rows read the messages themselves.
    pub functions: usize,
    /// How many secret orders the disguise draws, and how many lists of signs.
    pub shuffles: usize,
    pub signs: usize,
}

#[derive(Clone)]
pub struct Setting {
    pub(crate) about: &'static SchemeInfo,
    pub field: Field,
    pub shape: Shape,
    /// Whether the queries start with the GRS step. Their form shows it, so it is public.
    pub grs_step: bool,
    pub shown_form: ShownForm,
    pub block_length: usize,
    /// The safeguards that are turned off.
    pub without: Safeguards,
    /// The rows that each of the asked servers gets.
    pub(crate) layout: Arc<Layout>,
    pub(crate) asked_servers: usize,
    /// The number of lanes: block-long lists of symbols that are decoded on the way to the result.
    pub lanes: usize,
    /// Whether the result must be assembled from the decoded symbols. If not, they are the result.
    pub assembles: bool,
    /// The sizes of a hand-made table, if the run is of one. Each query then has its own layout,
    /// and `layout` only makes room for the longest list of rows.
    pub hand_made: Option<HandMade>,
}

impl Setting {
    pub fn about(&self) -> &'static SchemeInfo {
        self.about
    }

    /// Whether a user with this V would have come to this setting.
    pub fn admits(&self, coefficients: &Matrix) -> bool {
        let is_grs = || find_grs_form(self.field, coefficients).is_some();
        match self.shown_form {
            ShownForm::Nothing => true,
            ShownForm::Grs => is_grs(),
            ShownForm::NotGrs => !is_grs(),
        }
    }

    /// Whether Q is an echelon form, which can rule out some W even if V is random.
    pub fn sends_echelon_form(&self) -> bool {
        self.about.folding == Folding::AnySet && self.shown_form == ShownForm::NotGrs
    }

    /// How many super-messages the queries define, or `None` if they carry no Q.
    pub fn super_messages(&self) -> Option<usize> {
        self.about.folding.super_messages(self.shape)
    }

    pub fn privacy(&self) -> Privacy {
        self.about.promise.privacy()
    }

    /// Whether Q shows the parts, and so rules out every other set of D messages.
    pub fn shows_parts(&self) -> bool {
        self.about.folding == Folding::Parts
    }

    /// Whether Q has random choices in it, so that a new Q for the same demand can show W.
    pub fn draws_vectors(&self) -> bool {
        self.grs_step || self.shows_parts()
    }

    /// Whether a position is sent with a sign. At q = 2 there is only one sign, so it never is.
    pub fn sends_signs(&self) -> bool {
        self.about.safeguards.contains(&Safeguard::Signs) && self.field.modulus() > 2
    }

    pub fn lacks(&self, safeguard: Safeguard) -> bool {
        self.without.contains(&safeguard)
    }

    /// The safeguards that this run has, on or off.
    pub fn safeguards(&self) -> Vec<Safeguard> {
        let present = |safeguard: &Safeguard| self.grs_step || *safeguard != Safeguard::Masks;
        self.about()
            .safeguards
            .iter()
            .copied()
            .filter(present)
            .collect()
    }

    /// How many servers, from the first on, are asked anything. The rest get an empty query.
    pub fn asked_servers(&self) -> usize {
        self.asked_servers
    }

    /// How many servers, from the first on, have rows that the decoder reads. The answers of any
    /// other that is asked serve only to repair theirs.
    pub fn decoded_servers(&self) -> usize {
        self.asked_servers.min(self.shape.essential_servers())
    }

    /// How many rows a server is sent.
    pub fn rows_sent(&self, server: usize) -> usize {
        match &self.hand_made {
            Some(design) => design.rows[server],
            None if server < self.asked_servers => self.layout.sent().len(),
            None => 0,
        }
    }

    /// Whether there is a W to hide, and only a secret V hides it.
    pub fn rests_on_coefficients(&self) -> bool {
        self.about.promise.needs_secret_coefficients() && self.shape.unwanted() > 0
    }

    /// How many rows the servers before this one are sent.
    pub fn rows_sent_before(&self, server: usize) -> usize {
        (0..server).map(|earlier| self.rows_sent(earlier)).sum()
    }

    /// Splits an index over all sent rows, server after server, into a server and an index there.
    pub fn answerer(&self, mut place: usize) -> (usize, usize) {
        let mut server = 0;
        while server + 1 < self.asked_servers && place >= self.rows_sent(server) {
            place -= self.rows_sent(server);
            server += 1;
        }
        (server, place)
    }

    /// The number of rows in all query tables together, sent or not.
    pub fn rows(&self) -> usize {
        self.asked_servers() * self.layout.rows()
    }

    pub fn rounds(&self) -> usize {
        self.layout.rounds()
    }
}
