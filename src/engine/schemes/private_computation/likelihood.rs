//! The likelihood of a `private-computation` view. T servers see uniform independent vectors, and
//! T + 1 can solve for each row of V up to its scale.

use itertools::Itertools;

use super::plan::{normalised, stages};
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::algebra::subsets::Subset;
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::inference::{Fit, Needed, Verdict, View};
use crate::engine::protocol::contract::likelihood::Outcomes;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::schemes::parts::partial_matrix::PartialMatrix;
use crate::engine::schemes::parts::stages::{Stage, Stages};
use crate::engine::schemes::parts::vector_slots::VectorSlots;

pub fn explain<'a>(view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
    let Setting { field, shape, .. } = *view.setting;
    let stages = stages(shape);
    let unscaled =
        |matrix: &Matrix| Matrix::from_rows(matrix.rows().map(|row| normalised(field, row).1));
    let mut likelihood = Vec::new();
    // T servers' slots are as likely under any V′, so one V′ stands for them all.
    let mut coefficients = view.any_coefficients();
    let exposed = match stages.has_spares {
        true => weights_from_covers(view, &stages),
        false => weights_from_parents(view, &stages),
    };
    if let Some(exposed) = exposed {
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
    Ok(Fit::new(Needed::Any, likelihood, move || {
        let pins = Pins {
            matrices: Some(matrices.into_iter().map(PartialMatrix::completed).collect()),
            ..Pins::default()
        };
        (coefficients, pins)
    }))
}

/// The β of each row of V, solved for by T + 1 servers, or `None` if there are fewer. Each server
/// has a value of the polynomial of the first observer's first group: a member of the group in its
/// first slot, and any other server as Σ β_f·slot(f) in a second-round stage.
fn weights_from_parents(view: View, stages: &Stages) -> Option<Matrix> {
    let (&(first, first_query), others) = view.queries.get(..=stages.colluders)?.split_first()?;
    let field = view.setting.field;
    let own = Stage {
        server: first,
        size: 1,
        number: 0,
    };
    let holder = |&(server, _): &(usize, _)| {
        let is_child = |&stage: &Stage| stage.size == 2 && stages.parents(stage).contains(&own);
        stages
            .group(own)
            .find(|member| member.server == server)
            .or_else(|| stages.at(server).find(is_child))
    };
    let holders: Vec<Stage> = others.iter().map(holder).collect::<Option<_>>()?;
    let weights =
        Interpolation::new(field, holders.iter().map(|stage| stage.server)).weights(first);
    let solve = |copy: usize| {
        let slot = |stage: Stage, subset: Subset| copy * stages.slots + stages.slot(stage, subset);
        let mut sides = Matrix::zero(stages.functions + 1, view.setting.block_length);
        sides[stages.functions].copy_from_slice(first_query.slots.vector(slot(own, Subset::EMPTY)));
        for (&stage, &weight, (_, query)) in itertools::izip!(&holders, &weights, others) {
            let seen = |subset: Subset| query.slots.vector(slot(stage, subset));
            match stage.size {
                1 => field.add_scaled(
                    &mut sides[stages.functions],
                    field.neg(weight),
                    seen(Subset::EMPTY),
                ),
                _ => (0..stages.functions).for_each(|function| {
                    field.add_scaled(&mut sides[function], weight, seen(Subset::of([function])))
                }),
            }
        }
        let (form, _) = sides.transposed().echelon(field);
        (0..stages.functions)
            .map(|function| form[function][stages.functions])
            .collect_vec()
    };
    Some(Matrix::from_rows((0..stages.copies).map(solve)))
}

/// The β of each row of V in a run with spare servers, or `None` if fewer than T + 1 observe. A
/// second-round stage's covers, Σ β_f·slot(f), lie on a polynomial of degree below T. So β is the
/// relation among one observer's slots, once what the other T predict for them is taken away.
fn weights_from_covers(view: View, stages: &Stages) -> Option<Matrix> {
    let (&(first, first_query), others) = view.queries.get(..=stages.colluders)?.split_first()?;
    let field = view.setting.field;
    let stage = stages.at(first).find(|stage| stage.size == 2)?;
    let curve = Interpolation::new(field, others.iter().map(|&(server, _)| server));
    let solve = |copy: usize| {
        let unpredicted = |function: usize| {
            let slot = copy * stages.slots + stages.slot(stage, Subset::of([function]));
            let seen = others.iter().map(|(_, query)| query.slots.vector(slot));
            let mut vector = curve.at(first, seen);
            field.add_scaled(&mut vector, field.neg(1), first_query.slots.vector(slot));
            vector
        };
        let vectors = Matrix::from_rows((0..stages.functions).map(unpredicted));
        let (form, pivots) = vectors.transposed().echelon(field);
        // The first vector that depends on the earlier ones is θ's.
        let wanted = pivots
            .iter()
            .zip(0..)
            .take_while(|&(&pivot, place)| pivot == place)
            .count();
        let weight = |function: usize| match function {
            _ if function < wanted && wanted < stages.functions => {
                field.neg(form[function][wanted])
            }
            _ => (function == wanted).into(),
        };
        (0..stages.functions).map(weight).collect_vec()
    };
    Some(Matrix::from_rows((0..stages.copies).map(solve)))
}
