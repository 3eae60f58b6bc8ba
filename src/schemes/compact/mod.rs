//! The paper's rate with a block of only N^(K−D+1): the stages run on the super-messages themselves,
//! with vectors in their slots. Combination ℓ uses the same slots on the super-messages from X̂_ℓ on.

use std::sync::Arc;

use num_bigint::BigUint;

use super::parts::grs::{self, GrsReading, GrsStep, POLYNOMIAL};
use super::parts::stages::{RowPlace, Stages, rows_and_slots};
use super::parts::vector_slots::{self, MATRIX, VectorSlots};
use crate::algebra::subsets::{Subset, ln_binomial};
use crate::algebra::{Field, Fraction, Matrix, Symbol};
use crate::error::Result;
use crate::notation::{self, Names, numbered, super_message};
use crate::progress::Progress;
use crate::protocol::contract::choices::{Choices, Needs, Pins};
use crate::protocol::contract::inference::{Fit, Verdict, View};
use crate::protocol::contract::scheme::{About, Hides, Plan, Planned, Recipe, Scheme};
use crate::protocol::exchange::layout::{Layout, Term};
use crate::protocol::exchange::query::{Functions, Query, Slots};
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::{MAX_AUTO_MATRIX_BLOCK, MAX_MATRIX_BLOCK, Size};
use crate::protocol::problem::demand::Demand;
use crate::protocol::problem::shape::Shape;
use crate::story::topic::{Chapter, Moment, Narrator, Note, Phase, SUPER_MESSAGES, Topic};

const WANTED: Topic = Topic::derived(
    "wanted",
    Phase::SuperMessages,
    "Z",
    "The demand as a combination of super-messages. The weights are the coefficients of p(x).",
);

pub struct Compact;

fn stages(shape: Shape) -> Arc<Stages> {
    Stages::new(shape.servers(), shape.unwanted() + 1, shape.combinations())
}

impl Scheme for Compact {
    fn about(&self) -> &'static About {
        &About {
            name: "compact",
            summary: "Not in the paper. Its rate for L = 1 with a block of only N^(K-D+1), and any L for V in GRS form.",
            hides: Hides::Support,
            safeguards: &[Safeguard::Masks],
        }
    }

    fn objection(&self, _shape: Shape, grs_form: bool) -> Option<&'static str> {
        (!grs_form).then_some("needs V in GRS form, and this V is not")
    }

    fn max_block(&self, named: bool) -> usize {
        if named {
            MAX_MATRIX_BLOCK
        } else {
            MAX_AUTO_MATRIX_BLOCK
        }
    }

    fn size(&self, shape: Shape) -> Size {
        let (servers, functions, copies) = (
            shape.servers() as f64,
            shape.unwanted() as f64 + 1.0,
            shape.combinations() as f64,
        );
        let (rows, slots) = rows_and_slots(shape.servers(), functions);
        let size = Size::power_block(shape, functions);
        let vectors = (shape.super_messages() * shape.messages()) as f64;
        Size {
            rows: servers * copies * rows,
            upload: servers * (vectors + slots * size.block),
            work: copies * functions * size.block * size.block,
            ..size
        }
    }

    /// With m = K − D, round k has (N−1)^(k−1) stages of L·C(m+1, k) rows, of which
    /// C(m, k)·max(L − k, 0) are not sent.
    fn rate(&self, shape: Shape) -> Fraction {
        let (unwanted, copies) = (shape.unwanted(), shape.combinations());
        let mut sent = shape.geometric_sum(unwanted + 1) * copies;
        let mut stages_times_subsets = BigUint::from(unwanted);
        for round in 1..copies.min(unwanted + 1) {
            sent -= &stages_times_subsets * (copies - round);
            stages_times_subsets *= (shape.servers() - 1) * (unwanted - round);
            stages_times_subsets /= round + 1;
        }
        Fraction::with_smooth_numerator(
            shape.power(unwanted) * copies,
            sent,
            shape.servers() * copies,
        )
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        let (unwanted, copies, servers) = (
            shape.unwanted() as f64,
            shape.combinations() as f64,
            shape.servers() as f64,
        );
        if shape.servers() == 1 {
            return copies / (unwanted + copies);
        }
        let unsent = (1..shape.combinations().min(shape.unwanted() + 1)).map(|round| {
            let round = round as f64;
            (copies - round)
                * (ln_binomial(unwanted, round) + (round - 1.0) * (servers - 1.0).ln()
                    - unwanted * servers.ln())
                .exp()
        });
        1.0 / (1.0 / shape.phi_estimate(shape.unwanted() + 1) - unsent.sum::<f64>() / copies)
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        let is_sent = |row: RowPlace| {
            row.functions.contains(0) || row.copy + row.stage.size >= shape.combinations()
        };
        stages(shape).layout(is_sent, |term, copy| Term {
            function: term.function + copy,
            ..term
        })
    }

    fn chapters(&self, setting: &Setting) -> Vec<Chapter> {
        let own = vec![
            WANTED.chapter(1, setting.shape.combinations()),
            MATRIX.chapter(1, setting.block_length),
        ];
        [grs::chapters(setting.shape), own].concat()
    }

    fn needs(&self, _setting: &Setting) -> Needs {
        Needs {
            grs: true,
            invertible_matrices: 1,
            ..Needs::default()
        }
    }

    fn plan(
        &self,
        setting: &Setting,
        demand: &Demand,
        mut choices: Choices,
        _progress: &Progress,
    ) -> Result<Planned> {
        let grs = GrsStep::new(setting, demand, &choices);
        let slots = VectorSlots::new(setting.field, stages(setting.shape), grs.polynomial.clone());
        let functions = Arc::new(Functions::SuperMessages(grs.vectors.clone()));
        let (matrix, inverse) = (choices.matrices.remove(0), choices.inverses.remove(0));
        let query = |server: usize| {
            Query::new(
                setting,
                functions.clone(),
                Slots::Vectors(Matrix::from_rows(slots.build(server, &matrix))),
            )
        };
        let queries = (0..setting.shape.servers()).map(query).collect();
        Ok((
            Box::new(CompactPlan {
                field: setting.field,
                grs,
                slots,
                matrix,
                inverse,
            }),
            queries,
        ))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        let grs = GrsReading::new(view, candidate);
        let mut likelihood = grs.likelihood()?;
        let matrix = VectorSlots::new(
            view.setting.field,
            stages(view.setting.shape),
            grs.polynomial(),
        )
        .read(view, 0)?;
        likelihood.push(matrix.factor());
        let secrets = move || {
            grs.secrets(Pins {
                matrices: Some(vec![matrix.completed()]),
                ..Pins::default()
            })
        };
        Ok(Fit {
            likelihood,
            secrets: Box::new(secrets),
        })
    }
}

struct CompactPlan {
    field: Field,
    grs: GrsStep,
    slots: VectorSlots,
    matrix: Matrix,
    inverse: Matrix,
}

impl Plan for CompactPlan {
    /// X̂_f in copy ℓ is X̂_(f−1) in copy ℓ+1. So Σ_{S⊆A} (−1)^|S|·row(ℓ+|S|, A with S lowered by one)
    /// is 0, leaving out the S that make two members meet. S = ∅ is the missing row.
    fn restoring(&self, row: usize) -> Vec<(Symbol, usize)> {
        let stages = self.slots.stages();
        let RowPlace {
            stage,
            copy,
            functions,
        } = stages.place(0, row);
        let mut variants = vec![(Subset::EMPTY, 0)];
        for member in functions.members() {
            let lowered = variants
                .iter()
                .filter(|(subset, _)| !subset.contains(member - 1));
            let lowered = lowered.map(|&(subset, count)| (subset.with(member - 1), count + 1));
            variants = variants
                .iter()
                .map(|&(subset, count)| (subset.with(member), count))
                .chain(lowered)
                .collect();
        }
        let term = |&(subset, count): &(Subset, usize)| {
            (
                if count % 2 == 1 { 1 } else { self.field.neg(1) },
                stages.row(stage, copy + count, subset),
            )
        };
        variants[1..].iter().map(term).collect()
    }

    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        self.slots.decoding(lane, index, recipe);
    }

    fn assembling(&self, combination: usize, position: usize, recipe: &mut Recipe) {
        vector_slots::assembling(
            self.field,
            &self.inverse,
            1,
            (combination, position),
            recipe,
        );
    }
}

impl CompactPlan {
    fn result_name(&self, copy: usize) -> String {
        numbered("Z", copy, self.slots.stages().copies)
    }
}

impl Narrator for CompactPlan {
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note {
        match topic {
            WANTED => Note::new(
                "What to fetch",
                "Weighting the super-messages by the coefficients of p(x) cancels the unwanted messages. Those weights would give W away, so they are never sent.",
            )
            .showing(self.line(WANTED, 0, 1, names))
            .reading([POLYNOMIAL.line(0), SUPER_MESSAGES.lines(0..self.grs.vectors.height())]),
            MATRIX => Note::new(
                "The matrix",
                format!(
                    "The user draws a secret invertible {size} × {size} matrix. Servers will be asked for dot products with its rows u, not for single symbols.",
                    size = self.matrix.height()
                ),
            )
            .showing(self.line(MATRIX, 0, 1, names)),
            _ => self.grs.note(topic, step, names),
        }
    }

    fn line(&self, topic: Topic, index: usize, steps_done: usize, _names: &Names) -> String {
        match topic {
            WANTED => {
                let sum = notation::combination(self.field, &self.grs.polynomial, |power| {
                    super_message(index + power)
                });
                format!("{} = {sum}", self.result_name(index))
            }
            MATRIX => format!("u{} = {}", index + 1, notation::vector(&self.matrix[index])),
            _ => self.grs.line(topic, steps_done),
        }
    }

    fn reason(&self, moment: Moment) -> String {
        self.slots.reason(moment, "super-message")
    }

    fn row_label(&self, server: usize, row: usize) -> String {
        let place = self.slots.stages().place(server, row);
        self.slots
            .row_label(place, "", |function| super_message(function + place.copy))
    }

    fn row_details(&self, server: usize, row: usize) -> Vec<String> {
        self.slots
            .row_details(self.slots.stages().place(server, row), "")
    }

    fn lane_label(&self, lane: usize) -> String {
        format!("{}(u)", self.result_name(lane))
    }

    fn decoded_label(&self, lane: usize, index: usize) -> String {
        format!("{}(u{})", self.result_name(lane), index + 1)
    }
}
