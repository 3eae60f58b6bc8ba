//! One server sees uniform independent vectors. Two can solve for each row of V.

use itertools::Itertools;

use super::plan::{normalised, stages};
use crate::algebra::subsets::Subset;
use crate::algebra::{Matrix, Symbol};
use crate::protocol::contract::choices::Pins;
use crate::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::protocol::contract::likelihood::Outcomes;
use crate::protocol::exchange::setting::Setting;
use crate::schemes::parts::partial_matrix::PartialMatrix;
use crate::schemes::parts::stages::Stages;
use crate::schemes::parts::vector_slots::VectorSlots;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let Setting { field, shape, .. } = *view.setting;
    let stages = stages(shape);
    let unscaled =
        |matrix: &Matrix| Matrix::from_rows(matrix.rows().map(|row| normalised(field, row).1));
    let mut likelihood = Vec::new();
    // One server's slots are as likely under any V′, so one V′ stands for them all.
    let mut coefficients = view.any_coefficients();
    if let Some(exposed) = exposed_weights(view, &stages) {
        let needed = view.restrict(&exposed, candidate)?;
        view.check_known(&needed, |known| unscaled(known) == needed)?;
        coefficients = view.coefficients.cloned().unwrap_or(needed);
        if !view.setting.admits(&coefficients) {
            // The queries do not show a row's scale, and another one takes V out of GRS form.
            let last = shape.combinations() - 1;
            let doubled = field.scaled(2, &coefficients[last]);
            coefficients[last].copy_from_slice(&doubled);
        }
        likelihood.extend(
            view.coefficients_factor(Some(Outcomes::non_zero(field, shape.combinations()))),
        );
    }
    let weights = unscaled(&coefficients).widened(candidate, shape.messages());
    let read = |(copy, row): (usize, &[Symbol])| {
        VectorSlots::new(field, stages.clone(), row.to_vec()).read(view, copy * stages.slots)
    };
    let matrices: Vec<PartialMatrix> = weights.rows().enumerate().map(read).try_collect()?;
    likelihood.extend(matrices.iter().map(PartialMatrix::factor));
    let secrets = move || {
        (
            coefficients,
            Pins {
                matrices: Some(matrices.into_iter().map(PartialMatrix::completed).collect()),
                ..Pins::default()
            },
        )
    };
    Ok(Fit {
        coefficients: Needed::Any,
        likelihood,
        secrets: Box::new(secrets),
    })
}

/// Two servers can solve for each β: one's first slot is Σ β_f·slot(f) in a second-round stage of the other.
fn exposed_weights(view: View, stages: &Stages) -> Option<Matrix> {
    let [(parent_server, parent_query), (server, query), ..] = *view.queries else {
        return None;
    };
    let stage = stages
        .at(server)
        .find(|&stage| stage.size == 2 && stages.parent(stage).server == parent_server)?;
    let solve = |copy: usize| {
        let first_slot = copy * stages.slots;
        let singles = (0..stages.functions).map(|function| {
            query
                .slots
                .vector(first_slot + stages.slot(stage, Subset::of([function])))
        });
        let system =
            Matrix::from_rows(singles.chain([parent_query.slots.vector(first_slot)])).transposed();
        let (form, _) = system.echelon(view.setting.field);
        (0..stages.functions)
            .map(|function| form[function][stages.functions])
            .collect_vec()
    };
    Some(Matrix::from_rows((0..stages.copies).map(solve)))
}
