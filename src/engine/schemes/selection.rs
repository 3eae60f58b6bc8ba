//! Picks a scheme, or checks the one that was named.

use itertools::Itertools;

use super::catalogue::{ALL, hiding_support};
use super::scheme::Scheme;
use crate::engine::algebra::Field;
use crate::engine::error::{Result, refuse};
use crate::engine::protocol::exchange::cost::bits_for;
use crate::engine::protocol::exchange::setting::{Resilience, ShownForm};
use crate::engine::protocol::limits::{
    MAX_AUTO_MATRIX_BLOCK, MAX_BLOCK, MAX_DATABASE, MAX_DOWNLOAD, MAX_MATRIX_BLOCK,
};
use crate::engine::protocol::problem::shape::Shape;

/// The name that leaves the choice to [`choose`].
pub const AUTO: &str = "auto";

pub fn scheme_names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|scheme| scheme.about().name)
}

/// The scheme with this name, in any letter case.
pub fn named(name: &str) -> Option<&'static dyn Scheme> {
    let is_named = |scheme: &&dyn Scheme| scheme.about().name.eq_ignore_ascii_case(name.trim());
    ALL.iter().copied().find(is_named)
}

fn hides_coefficients(scheme: &dyn Scheme) -> bool {
    scheme.about().promise.hides_coefficients()
}

/// Why a scheme cannot serve this shape even with no size limits, as the end of "the scheme…".
pub fn objection(scheme: &dyn Scheme, shape: Shape, grs_form: bool) -> Option<String> {
    let (resilience, colluders) = (scheme.about().resilience, shape.tolerance().colluding);
    if shape.tolerance().spare() > 0 && resilience == Resilience::Nothing {
        return Some("has no spare servers, so it survives no silence and no lie".into());
    }
    // A server that is asked alone has nobody to collude with.
    match resilience {
        _ if colluders == 1 || scheme.asked_servers(shape) == 1 => {}
        Resilience::Nothing => return Some("holds only if no servers collude (T = 1)".into()),
        _ if colluders >= shape.servers() => {
            return Some(format!(
                "needs {} servers against T = {colluders}",
                colluders + 1
            ));
        }
        _ => {}
    }
    scheme.objection(shape, grs_form).map(String::from)
}

/// The facts and preferences that decide which scheme is chosen.
#[derive(Clone, Copy, Debug)]
pub struct SelectionCriteria {
    pub shape: Shape,
    pub grs_form: bool,
    pub hide_coefficients: bool,
    /// Whether a tie goes to a scheme that hides V too.
    pub prefer_hiding: bool,
    /// The field and the messages' length. If set, `auto` compares bits moved and not rates.
    pub messages: Option<(Field, usize)>,
}

impl SelectionCriteria {
    /// The criteria of a user who has no preferences.
    pub fn of(shape: Shape, grs_form: bool) -> Self {
        Self {
            shape,
            grs_form,
            hide_coefficients: false,
            prefer_hiding: false,
            messages: None,
        }
    }

    /// Why a scheme cannot run, as the end of the sentence "the scheme…".
    pub(crate) fn obstacle(self, scheme: &dyn Scheme, named: bool) -> Option<String> {
        let max_block = match (scheme.about().inverts_matrix, named) {
            (false, _) => MAX_BLOCK,
            (true, true) => MAX_MATRIX_BLOCK,
            (true, false) => MAX_AUTO_MATRIX_BLOCK,
        };
        objection(scheme, self.shape, self.grs_form).or_else(|| {
            let excess = scheme.size(self.shape).excess(self.shape, max_block)?;
            Some(format!("needs {excess}"))
        })
    }

    /// The schemes that `auto` can run, in the catalogue's order.
    fn fitting(self, must_hide_coefficients: bool) -> impl Iterator<Item = &'static dyn Scheme> {
        let has_spares = self.shape.tolerance().spare() > 0;
        hiding_support()
            .filter(move |scheme| !has_spares || scheme.about().resilience == Resilience::Faults)
            .filter(move |&scheme| !must_hide_coefficients || hides_coefficients(scheme))
            .filter(move |&scheme| self.obstacle(scheme, false).is_none())
    }

    /// Of the schemes that hide V, the one that moves the fewest bits for messages of `length`
    /// symbols, counting queries and padding. The choice depends only on public sizes.
    fn cheapest(self) -> Option<&'static dyn Scheme> {
        let (field, length) = self.messages?;
        let (shape, symbol_bits) = (self.shape, bits_for(field.modulus()) as f64);
        let bits = |scheme: &dyn Scheme| {
            let size = scheme.size(shape);
            let padded = length.next_multiple_of(size.block_length?);
            let down =
                ((shape.combinations() * padded) as f64 / scheme.rate(shape).to_f64()).round();
            let positions = size.positions * bits_for(size.block as u64) as f64;
            let fits = shape.messages() * padded <= MAX_DATABASE && down <= MAX_DOWNLOAD as f64;
            fits.then_some((down + size.upload - size.positions) * symbol_bits + positions)
        };
        self.fitting(true)
            .filter_map(|scheme| Some((bits(scheme)?, scheme)))
            .min_by(|left, right| left.0.total_cmp(&right.0))
            .map(|(_, scheme)| scheme)
    }

    /// The scheme with the highest rate that fits. A tie that `prefer_hiding` leaves goes to the
    /// first listed, so the paper's scheme, which reaches the capacity, wins wherever it fits.
    fn best(self) -> Option<&'static dyn Scheme> {
        // At L = D the user gets the messages themselves, so nobody would make V random.
        let retrieves = self.shape.combinations() == self.shape.support();
        let insists = self.hide_coefficients || (self.prefer_hiding && retrieves);
        let rated = self.fitting(insists).map(|scheme| {
            let hides = self.prefer_hiding && hides_coefficients(scheme);
            ((scheme.rate(self.shape), hides), scheme)
        });
        rated
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .map(|(_, scheme)| scheme)
    }
}

pub(crate) fn choose(name: &str, criteria: SelectionCriteria) -> Result<&'static dyn Scheme> {
    let shape = criteria.shape;
    let name = name.trim();
    if name.eq_ignore_ascii_case(AUTO) {
        return match criteria.cheapest().or_else(|| criteria.best()) {
            Some(chosen) => Ok(chosen),
            None => refuse!(
                Scheme,
                "no scheme fits the limits at {shape}; lower N, K or L"
            ),
        };
    }
    let Some(scheme) = named(name) else {
        let known = scheme_names().join(", ");
        refuse!(
            Scheme,
            "no scheme is called \"{name}\"; use {AUTO}, {known}"
        );
    };
    let Some(obstacle) = criteria.obstacle(scheme, true) else {
        return Ok(scheme);
    };
    let cure = match criteria.best() {
        Some(best) => format!("try {} or {AUTO}", best.about().name),
        None => "lower N, K or L".into(),
    };
    let name = scheme.about().name;
    refuse!(Scheme, "at {shape}, {name} {obstacle}; {cure}")
}

/// What a server learns about V from finding that `name` led to `chosen`.
pub fn shown_form(name: &str, criteria: SelectionCriteria, chosen: &dyn Scheme) -> ShownForm {
    let otherwise = SelectionCriteria {
        grs_form: !criteria.grs_form,
        ..criteria
    };
    let is_chosen_either_way = || choose(name, otherwise).is_ok_and(|other| other == chosen);
    match criteria.grs_form {
        // Every single row is in GRS form.
        _ if criteria.shape.combinations() == 1 => ShownForm::Nothing,
        _ if hides_coefficients(chosen) && is_chosen_either_way() => ShownForm::Nothing,
        true => ShownForm::Grs,
        false => ShownForm::NotGrs,
    }
}
