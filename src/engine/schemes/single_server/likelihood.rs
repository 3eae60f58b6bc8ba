//! The likelihood of a `single-server` view. The view is Q, which fixes V or its span for each W.

use itertools::Itertools;

use crate::engine::algebra::subsets::complement;
use crate::engine::algebra::{Field, Matrix};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::engine::protocol::contract::likelihood::Outcomes;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::schemes::parts::grs_reading::GrsReading;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    if view.setting.grs_step {
        let grs = GrsReading::new(view, candidate);
        return Ok(grs.fit(grs.likelihood()?, Pins::default));
    }
    let Setting { field, shape, .. } = *view.setting;
    let span = span_within(view, candidate);
    view.check_known(&span, |known| known.echelon(field).0 == span)?;
    view.restrict(&span.widened(candidate, shape.messages()), candidate)?;
    let coefficients = view.coefficients.cloned().unwrap_or(span.clone());
    // Every basis of the span gives this echelon form, except one in GRS form (the GRS step).
    let bases = Outcomes::Bases {
        modulus: field.modulus(),
        rows: shape.combinations(),
        columns: shape.support(),
        grs_code: is_grs_code(field, &span),
    };
    let likelihood = Vec::from_iter(view.coefficients_factor(Some(bases)));
    let secrets = || (coefficients, Pins::default());
    Ok(Fit::new(Needed::Span(span), likelihood, secrets))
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

/// Whether some basis of the span is in GRS form, by Roth and Seroussi's test: the echelon form is
/// `[I | A]`, and the inverses of A's entries have rank 2, with no proportional rows or columns.
pub fn is_grs_code(field: Field, span: &Matrix) -> bool {
    let (rows, spare) = (span.height(), span.width() - span.height());
    if span[rows - 1][rows - 1] != 1 || span.rows().any(|row| row[rows..].contains(&0)) {
        return false;
    }
    let inverses = Matrix::from_fn(rows, spare, |row, column| {
        field.inverse(span[row][rows + column])
    });
    let differ = |lines: &Matrix| {
        lines
            .rows()
            .map(|line| field.div(line[1], line[0]))
            .all_unique()
    };
    spare < 2 || (inverses.rank(field) == 2 && differ(&inverses) && differ(&inverses.transposed()))
}
