//! One server returns r = K − D + L super-messages whole. They come from the GRS step if V is in GRS
//! form, and otherwise from the echelon form of V stacked on a Vandermonde matrix.

use std::sync::Arc;

use super::parts::grs::{self, GrsReading, GrsStep};
use crate::algebra::subsets::complement;
use crate::algebra::{Field, Fraction, Matrix};
use crate::error::Result;
use crate::notation::{self, Names, numbered, super_message};
use crate::progress::Progress;
use crate::protocol::contract::choices::{Choices, Needs, Pins};
use crate::protocol::contract::inference::{Fit, Outcomes, Verdict, View};
use crate::protocol::contract::scheme::{About, Hides, Ingredient, Plan, Planned, Recipe, Scheme};
use crate::protocol::exchange::layout::{Layout, Term};
use crate::protocol::exchange::query::{Functions, Query, Slots};
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::Size;
use crate::protocol::problem::demand::Demand;
use crate::protocol::problem::shape::Shape;
use crate::story::topic::{
    Chapter, DEMAND, Moment, Narrator, Note, Phase, SUPER_MESSAGES, Topic, VECTORS,
};

const STACK: Topic = Topic::derived(
    "stack",
    Phase::Setup,
    "G",
    "V with zeros for the unwanted messages, on top of K - D public rows of powers.",
);

pub struct SingleServer;

impl Scheme for SingleServer {
    fn about(&self) -> &'static About {
        &About {
            name: "single-server",
            summary: "One server returns K - D + L super-messages: the capacity at N = 1 (Remark 1), for any V.",
            hides: Hides::Support,
            safeguards: &[Safeguard::Masks],
        }
    }

    fn size(&self, shape: Shape) -> Size {
        let rows = shape.super_messages() as f64;
        let upload = rows * shape.messages() as f64;
        Size {
            rows,
            upload,
            work: rows * upload,
            ..Size::plain_block(1.0)
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        Fraction::new(shape.combinations(), shape.super_messages())
    }

    fn asked_servers(&self, _shape: Shape) -> usize {
        1
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        Layout::new([shape.super_messages()], Vec::new(), |function, terms| {
            terms.push(Term {
                function,
                slot: 0,
                coefficient: 1,
            })
        })
    }

    fn chapters(&self, setting: &Setting) -> Vec<Chapter> {
        let rows = setting.shape.super_messages();
        match setting.grs_step {
            true => grs::chapters(setting.shape),
            false => vec![
                STACK.chapter(1, rows),
                VECTORS.chapter(rows, rows),
                SUPER_MESSAGES.chapter(rows, rows),
            ],
        }
    }

    fn assembles(&self) -> bool {
        false
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            grs: setting.grs_step,
            ..Needs::default()
        }
    }

    fn plan(
        &self,
        setting: &Setting,
        demand: &Demand,
        choices: Choices,
        _progress: &Progress,
    ) -> Result<Planned> {
        let Setting { field, shape, .. } = *setting;
        let (construction, vectors, weights) = if setting.grs_step {
            let grs = GrsStep::new(setting, demand, &choices);
            let shifted = |row: usize, column: usize| {
                column
                    .checked_sub(row)
                    .and_then(|power| grs.polynomial.get(power))
                    .copied()
                    .unwrap_or(0)
            };
            let (vectors, weights) = (
                grs.vectors.clone(),
                Matrix::from_fn(shape.combinations(), shape.super_messages(), shifted),
            );
            (Construction::Grs(grs), vectors, weights)
        } else {
            let widened = demand.matrix().widened(demand.support(), shape.messages());
            let stack = Matrix::from_rows(
                widened
                    .rows()
                    .chain(Matrix::vandermonde(field, shape.unwanted(), shape.messages()).rows()),
            );
            let (vectors, pivots) = stack.echelon(field);
            // A row of an echelon form's span is weighted by its own entries at the pivots.
            (
                Construction::Echelon {
                    stack,
                    vectors: vectors.clone(),
                },
                vectors,
                widened.columns(&pivots),
            )
        };
        let query = Query::new(
            setting,
            Arc::new(Functions::SuperMessages(vectors)),
            Slots::only_position(),
        );
        Ok((
            Box::new(SinglePlan {
                field,
                construction,
                weights,
            }),
            vec![query],
        ))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        if view.setting.grs_step {
            let grs = GrsReading::new(view, candidate);
            return Ok(Fit {
                likelihood: grs.likelihood()?,
                secrets: Box::new(move || grs.secrets(Pins::default())),
            });
        }
        let Setting { field, shape, .. } = *view.setting;
        let mut coefficients = span_within(view, candidate);
        if let Some(known) = view.coefficients {
            if known.echelon(field).0 != coefficients {
                return Err(view.other_coefficients(&coefficients));
            }
            coefficients = known.clone();
        }
        // Any basis of that span gives the same echelon form.
        let bases = Outcomes::vectors(field, shape.combinations(), shape.combinations());
        Ok(Fit {
            likelihood: view.full_rank_factor(Some(bases)).into_iter().collect(),
            secrets: Box::new(|| (coefficients, Pins::default())),
        })
    }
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

enum Construction {
    Grs(GrsStep),
    Echelon { stack: Matrix, vectors: Matrix },
}

struct SinglePlan {
    field: Field,
    construction: Construction,
    /// Each row of the demand, as a combination of the super-messages.
    weights: Matrix,
}

impl Plan for SinglePlan {
    fn decoding(&self, lane: usize, _index: usize, recipe: &mut Recipe) {
        let used = self.weights[lane]
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0);
        recipe.extend(used.map(|(row, &weight)| (weight, Ingredient::Row { server: 0, row })));
    }
}

impl Narrator for SinglePlan {
    fn note(&self, topic: Topic, step: usize, names: &Names) -> Note {
        match &self.construction {
            Construction::Grs(grs) => grs.note(topic, step, names),
            Construction::Echelon { stack, .. } if topic == STACK => Note::new(
                "The stack",
                "V is not in GRS form, so the user stacks it on K - D public rows of powers. Whatever W is, the stack spans L combinations on any D messages.",
            )
            .showing(format!("G = {}", notation::rows(stack.rows())))
            .reading([DEMAND.lines(0..self.weights.height())]),
            Construction::Echelon { stack, vectors } => Note::new(
                format!("Q{}", step + 1),
                "The user sends the reduced row echelon form of G. It shows which combinations the rows span, but not which rows were V.",
            )
            .showing(format!("Q{number} = row {number} of the echelon form = {} (mod {})", notation::vector(&vectors[step]), self.field.modulus(), number = step + 1))
            .reading([STACK.lines(0..stack.height())]),
        }
    }

    fn line(&self, topic: Topic, index: usize, steps_done: usize, _names: &Names) -> String {
        match &self.construction {
            Construction::Grs(grs) => grs.line(topic, steps_done),
            Construction::Echelon { stack, .. } => {
                format!("G{} = {}", index + 1, notation::vector(&stack[index]))
            }
        }
    }

    fn reason(&self, moment: Moment) -> String {
        match (moment, &self.construction) {
            (Moment::Round(_), _) => "Server 1 is asked for every super-message. No other server takes part, so there is nothing to collude about.",
            (_, Construction::Grs(_)) => "Weighting the super-messages by the coefficients of p(x) cancels the unwanted messages and leaves this row of the demand.",
            (_, Construction::Echelon { .. }) => "This row of the demand lies in the span of Q. Its entries in the pivot columns are the weights.",
        }
        .into()
    }

    fn row_label(&self, _server: usize, row: usize) -> String {
        super_message(row)
    }

    fn lane_label(&self, lane: usize) -> String {
        numbered("Z", lane, self.weights.height())
    }
}
