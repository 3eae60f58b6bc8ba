//! Checks that Q and β are what the named scheme builds for some demand. An audit takes that for
//! granted, and would otherwise call a query private that merely claims a scheme's name.

use itertools::Itertools;

use crate::engine::algebra::{Field, Matrix, Symbol, polynomial};
use crate::engine::protocol::exchange::query::Functions;
use crate::engine::protocol::exchange::setting::{Setting, ShownForm};
use crate::engine::schemes::parameters::PublicParameters;
use crate::engine::schemes::partition;
use crate::engine::schemes::parts::grs;

/// Whether some request leads to these parameters.
pub fn is_consistent(parameters: &PublicParameters) -> bool {
    let has_step = parameters.scheme.about().has_grs_step();
    let form_fits = match (parameters.shape.combinations(), parameters.shown_form) {
        (1, form) => form == ShownForm::Nothing && parameters.grs_step == has_step,
        (_, ShownForm::Nothing) => !has_step && !parameters.grs_step,
        (_, ShownForm::Grs) => parameters.grs_step == has_step,
        (_, ShownForm::NotGrs) => !parameters.grs_step,
    };
    form_fits && parameters.field.modulus() >= parameters.shape.messages() as u64
}

pub fn is_genuine(setting: &Setting, functions: &Functions) -> bool {
    let Some(vectors) = functions.vectors() else {
        return true;
    };
    if setting.shows_parts() {
        return partition::vectors::is_genuine(vectors);
    }
    if !setting.grs_step {
        return is_stacked_echelon(setting, vectors);
    }
    grs_points(setting.field, vectors).is_some_and(|points| {
        let beta = functions.beta();
        beta.is_none_or(|beta| has_scaled_polynomials(setting, &points, beta))
    })
}

/// The points ω of Q, or `None` unless entry (i, j) is α_j·ω_j^i with distinct ω and no α zero.
fn grs_points(field: Field, vectors: &Matrix) -> Option<Vec<Symbol>> {
    let alphas = &vectors[0];
    if alphas.contains(&0) {
        return None;
    }
    let points = grs::shown_points(field, vectors);
    let rebuilt = Matrix::generalised_vandermonde(field, vectors.height(), alphas, &points);
    (points.iter().all_unique() && rebuilt == *vectors).then_some(points)
}

/// Whether each β_f is a non-zero multiple of the polynomial for the f-th W.
fn has_scaled_polynomials(setting: &Setting, points: &[Symbol], beta: &Matrix) -> bool {
    let Setting { field, shape, .. } = *setting;
    let supports = (0..shape.messages()).combinations(shape.support());
    supports.zip(beta.rows()).all(|(support, row)| {
        let monic = polynomial::from_roots(field, &grs::roots(points, &support));
        let scale = row[row.len() - 1];
        scale != 0 && field.scaled(scale, &monic) == row
    })
}

/// Whether Q is a reduced echelon form of full rank whose span has the Vandermonde rows.
fn is_stacked_echelon(setting: &Setting, vectors: &Matrix) -> bool {
    let Setting { field, shape, .. } = *setting;
    let (form, pivots) = vectors.echelon(field);
    let cover = Matrix::vandermonde(field, shape.unwanted(), shape.messages());
    let is_spanned = |row: &[Symbol]| {
        let weights: Vec<Symbol> = pivots.iter().map(|&pivot| row[pivot]).collect();
        vectors.combine_rows(field, &weights) == row
    };
    form == *vectors && pivots.len() == vectors.height() && cover.rows().all(is_spanned)
}
