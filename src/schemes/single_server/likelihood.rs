//! The server sees Q alone, which fixes V or its span for each W.

use crate::algebra::Matrix;
use crate::algebra::subsets::complement;
use crate::protocol::contract::choices::Pins;
use crate::protocol::contract::inference::{Fit, Verdict, View};
use crate::protocol::contract::likelihood::Outcomes;
use crate::protocol::exchange::setting::Setting;
use crate::schemes::parts::grs_reading::GrsReading;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    if view.setting.grs_step {
        let grs = GrsReading::new(view, candidate);
        return Ok(Fit {
            likelihood: grs.likelihood()?,
            secrets: Box::new(move || grs.secrets(Pins::default())),
        });
    }
    let Setting { field, shape, .. } = *view.setting;
    let span = span_within(view, candidate);
    view.check_known(&span, |known| known.echelon(field).0 == span)?;
    let coefficients = view.coefficients.cloned().unwrap_or(span);
    // Any basis of that span gives the same echelon form.
    let bases = Outcomes::vectors(field, shape.combinations(), shape.combinations());
    Ok(Fit {
        likelihood: view.full_rank_factor(Some(bases)).into_iter().collect(),
        secrets: Box::new(|| (coefficients, Pins::default())),
    })
}

/// The combinations of Q that use only the candidate's messages, in echelon form. There are always
/// L of them, as the Vandermonde rows are independent on any K − D columns.
fn span_within(view: View, candidate: &[usize]) -> Matrix {
    let Setting { field, shape, .. } = *view.setting;
    let order = [complement(candidate, shape.messages()), candidate.to_vec()].concat();
    let (form, _) = view
        .first()
        .functions
        .vectors()
        .map(|vectors| vectors.columns(&order))
        .unwrap_or_default()
        .echelon(field);
    Matrix::from_rows(
        form.rows()
            .skip(shape.unwanted())
            .map(|row| &row[shape.unwanted()..]),
    )
}
