//! What everyone knows before a run. Nothing here depends on W or on a random choice.

use std::sync::Arc;

use super::layout::Layout;
use super::safeguard::{Safeguard, Safeguards};
use crate::engine::algebra::{Field, Matrix};
use crate::engine::protocol::problem::demand::find_grs_form;
use crate::engine::protocol::problem::shape::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hides {
    /// W, provided that V is random and secret.
    Support,
    SupportAndCoefficients,
    /// A design from the workbench. Only its judge can say.
    NothingPromised,
}

#[derive(Debug)]
pub struct SchemeInfo {
    pub name: &'static str,

    pub hides: Hides,
    pub safeguards: &'static [Safeguard],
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
    /// 0 if the rows read the messages themselves.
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
    /// The decoder recovers this many blocks of symbols on its way to the result.
    pub lanes: usize,
    /// False if the decoded symbols are the result already.
    pub assembles: bool,
    /// With it, `layout` only has room for the longest list of rows, and each query has its own.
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
        self.about.hides == Hides::Support && self.shown_form == ShownForm::NotGrs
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

    /// Servers past this count get an empty query.
    pub fn asked_servers(&self) -> usize {
        self.asked_servers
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
        self.about().hides == Hides::Support && self.shape.unwanted() > 0
    }

    /// How many rows the servers before this one are sent.
    pub fn rows_sent_before(&self, server: usize) -> usize {
        (0..server).map(|earlier| self.rows_sent(earlier)).sum()
    }

    /// The server of the answer in this place, counted server after server, and its place there.
    pub fn answerer(&self, mut place: usize) -> (usize, usize) {
        let mut server = 0;
        while server + 1 < self.asked_servers && place >= self.rows_sent(server) {
            place -= self.rows_sent(server);
            server += 1;
        }
        (server, place)
    }

    /// The rows of all query tables together, sent or not.
    pub fn rows(&self) -> usize {
        self.asked_servers() * self.layout.rows()
    }

    pub fn rounds(&self) -> usize {
        self.layout.rounds()
    }
}
