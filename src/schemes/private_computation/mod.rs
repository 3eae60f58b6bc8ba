//! Private computation (the paper's Remark 4): the stages with vectors in their slots, on the K
//! messages themselves, once for each row of V with a matrix of its own.

use std::sync::Arc;

use itertools::Itertools;

use super::parts::stages::{Stages, rows_and_slots};
use super::parts::vector_slots::{self, MATRIX, PartialMatrix, VectorSlots};
use crate::algebra::subsets::Subset;
use crate::algebra::{Field, Fraction, Matrix, Symbol};
use crate::error::Result;
use crate::notation::{self, Names, numbered};
use crate::progress::Progress;
use crate::protocol::contract::choices::{Choices, Needs, Pins};
use crate::protocol::contract::inference::{Fit, Outcomes, Verdict, View};
use crate::protocol::contract::scheme::{About, Hides, Plan, Planned, Recipe, Scheme};
use crate::protocol::exchange::layout::{Layout, Term};
use crate::protocol::exchange::query::{Functions, Query, Slots};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::{MAX_AUTO_MATRIX_BLOCK, MAX_MATRIX_BLOCK, Size};
use crate::protocol::problem::demand::Demand;
use crate::protocol::problem::shape::Shape;
use crate::story::topic::{Chapter, DEMAND, Moment, Narrator, Note, Phase, Topic};

const WANTED: Topic = Topic::derived(
    "wanted",
    Phase::Setup,
    "Y",
    "A row of the demand, scaled so that its last coefficient is 1.",
);

pub struct PrivateComputation;

fn stages(shape: Shape) -> Arc<Stages> {
    Stages::new(shape.servers(), shape.messages(), shape.combinations())
}

/// A non-zero row as its last non-zero entry, and the row divided by that.
fn normalised(field: Field, row: &[Symbol]) -> (Symbol, Vec<Symbol>) {
    let scale = row.iter().copied().rfind(|&entry| entry != 0).unwrap_or(1);
    (scale, field.scaled(field.inverse(scale), row))
}

impl Scheme for PrivateComputation {
    fn about(&self) -> &'static About {
        &About {
            name: "private-computation",
            summary: "Sun and Jafar's rate (Remark 4), once for each row. It hides V too, with a block of N^K symbols.",
            hides: Hides::SupportAndCoefficients,
            safeguards: &[],
        }
    }

    fn max_block(&self, named: bool) -> usize {
        if named {
            MAX_MATRIX_BLOCK
        } else {
            MAX_AUTO_MATRIX_BLOCK
        }
    }

    fn size(&self, shape: Shape) -> Size {
        let tables = (shape.servers() * shape.combinations()) as f64;
        let (rows, slots) = rows_and_slots(shape.servers(), shape.messages() as f64);
        let size = Size::power_block(shape, shape.messages() as f64);
        Size {
            rows: tables * rows,
            upload: tables * slots * size.block,
            work: tables * rows * shape.messages() as f64,
            ..size
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        shape.phi(shape.messages())
    }

    fn rate_estimate(&self, shape: Shape) -> f64 {
        shape.phi_estimate(shape.messages())
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        let stages = stages(shape);
        let slots = stages.slots;
        stages.layout(
            |_| true,
            move |term, copy| Term {
                slot: term.slot + copy * slots,
                ..term
            },
        )
    }

    fn chapters(&self, setting: &Setting) -> Vec<Chapter> {
        let copies = setting.shape.combinations();
        vec![
            WANTED.chapter(copies, copies),
            MATRIX.chapter(copies, copies * setting.block_length),
        ]
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            invertible_matrices: setting.shape.combinations(),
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
        let stages = stages(shape);
        let fetch = |(row, (matrix, inverse)): (usize, (Matrix, Matrix))| {
            let (scale, weights) = normalised(field, &demand.widened_row(row));
            Fetch {
                slots: VectorSlots::new(field, stages.clone(), weights.clone()),
                weights,
                scale,
                matrix,
                inverse,
            }
        };
        let fetches: Vec<Fetch> = choices
            .matrices
            .into_iter()
            .zip(choices.inverses)
            .enumerate()
            .map(fetch)
            .collect();
        let functions = Arc::new(Functions::Messages(shape.messages()));
        let query = |server: usize| {
            let vectors = fetches
                .iter()
                .flat_map(|fetch| fetch.slots.build(server, &fetch.matrix));
            Query::new(
                setting,
                functions.clone(),
                Slots::Vectors(Matrix::from_rows(vectors)),
            )
        };
        let queries = (0..shape.servers()).map(query).collect();
        Ok((
            Box::new(ComputationPlan {
                field,
                stages,
                fetches,
            }),
            queries,
        ))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        let Setting { field, shape, .. } = *view.setting;
        let stages = stages(shape);
        let unscaled =
            |matrix: &Matrix| Matrix::from_rows(matrix.rows().map(|row| normalised(field, row).1));
        let mut likelihood = Vec::new();
        // One server's slots are as likely under any V′, so one V′ stands for them all.
        let mut coefficients = view.any_coefficients();
        if let Some(exposed) = exposed_weights(view, &stages) {
            let needed = view.restrict(&exposed, candidate)?;
            match view.coefficients {
                Some(known) if unscaled(known) != needed => {
                    return Err(view.other_coefficients(&needed));
                }
                Some(_) => {}
                None => coefficients = needed,
            }
            likelihood.extend(
                view.full_rank_factor(Some(Outcomes::non_zero(field, shape.combinations()))),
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
            likelihood,
            secrets: Box::new(secrets),
        })
    }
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

/// The secrets for one row of V.
struct Fetch {
    /// β: the row over `scale`.
    weights: Vec<Symbol>,
    scale: Symbol,
    slots: VectorSlots,
    matrix: Matrix,
    inverse: Matrix,
}

struct ComputationPlan {
    field: Field,
    stages: Arc<Stages>,
    fetches: Vec<Fetch>,
}

impl Plan for ComputationPlan {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        self.fetches[lane].slots.decoding(lane, index, recipe);
    }

    fn assembling(&self, combination: usize, position: usize, recipe: &mut Recipe) {
        let Fetch { inverse, scale, .. } = &self.fetches[combination];
        vector_slots::assembling(self.field, inverse, *scale, (combination, position), recipe);
    }
}

impl ComputationPlan {
    /// Tells the matrices apart: u2.5 is row 5 of the second.
    fn mark(&self, copy: usize) -> String {
        if self.fetches.len() == 1 {
            String::new()
        } else {
            format!("{}.", copy + 1)
        }
    }

    fn name(&self, letter: &str, copy: usize) -> String {
        numbered(letter, copy, self.fetches.len())
    }
}

impl Narrator for ComputationPlan {
    fn note(&self, topic: Topic, copy: usize, names: &Names) -> Note {
        let Fetch { scale, matrix, .. } = &self.fetches[copy];
        let (result, scaled, size) = (self.name("Z", copy), self.name("Y", copy), matrix.height());
        match topic {
            WANTED => Note::new(
                "What to fetch",
                format!("The user scales {result} so that its last coefficient is 1, and will fetch that as a combination of all the messages. No coefficient is ever sent."),
            )
            .showing(format!("{}, and {result} = {scale}·{scaled}", self.line(WANTED, copy, 1, names)))
            .reading([DEMAND.line(copy)]),
            _ => Note::new(
                "The matrix",
                format!("For {scaled} the user draws a secret invertible {size} × {size} matrix. Servers will be asked for dot products with its rows u."),
            )
            .showing(self.line(MATRIX, copy * size, 1, names)),
        }
    }

    fn line(&self, topic: Topic, index: usize, _steps_done: usize, names: &Names) -> String {
        if topic == WANTED {
            return format!(
                "{} = {}",
                self.name("Y", index),
                names.combination(self.field, &self.fetches[index].weights)
            );
        }
        let size = self.fetches[0].matrix.height();
        let (copy, row) = (index / size, index % size);
        format!(
            "u{}{} = {}",
            self.mark(copy),
            row + 1,
            notation::vector(&self.fetches[copy].matrix[row])
        )
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Decode { lane, .. } => self.fetches[lane].slots.reason(moment, "message"),
            Moment::Assemble { .. } => "The inverse of the matrix turns the dot products back into symbols, and the user undoes its scaling in the same sum.".into(),
            _ => self.fetches[0].slots.reason(moment, "message"),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> String {
        let place = self.stages.place(server, row);
        self.fetches[place.copy]
            .slots
            .row_label(place, &self.mark(place.copy), |message| {
                format!("X{}", message + 1)
            })
    }

    fn row_details(&self, server: usize, row: usize) -> Vec<String> {
        let place = self.stages.place(server, row);
        self.fetches[place.copy]
            .slots
            .row_details(place, &self.mark(place.copy))
    }

    fn lane_label(&self, lane: usize) -> String {
        format!("{}(u)", self.name("Y", lane))
    }

    fn decoded_label(&self, lane: usize, index: usize) -> String {
        format!(
            "{}(u{}{})",
            self.name("Y", lane),
            self.mark(lane),
            index + 1
        )
    }
}
