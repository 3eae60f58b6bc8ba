//! One symbol from each server for every N − 1 wanted. Server 1 weights the block by a random table h;
//! server n + 1 gets h with the demand added to column n, so the difference is one symbol of Z.

use std::sync::Arc;

use crate::algebra::{Field, Fraction, Matrix, Symbol};
use crate::error::Result;
use crate::notation::{self, Names, numbered};
use crate::progress::Progress;
use crate::protocol::contract::choices::{Choices, Needs, Pins};
use crate::protocol::contract::inference::{Factor, Fit, Outcomes, Verdict, View};
use crate::protocol::contract::scheme::{About, Hides, Ingredient, Plan, Planned, Recipe, Scheme};
use crate::protocol::exchange::layout::{Layout, Term};
use crate::protocol::exchange::query::{Functions, Query, Slots};
use crate::protocol::exchange::setting::Setting;
use crate::protocol::limits::Size;
use crate::protocol::problem::demand::Demand;
use crate::protocol::problem::shape::Shape;
use crate::story::topic::{Chapter, Moment, Narrator, Note, Phase, Topic};

const NOISE: Topic = Topic::given(
    "noise",
    Phase::Queries,
    "h",
    "A uniformly random weight for every symbol of the block. h·X is the weighted sum of them all.",
);

pub struct OneShot;

/// Adds `sign` times the widened V to one server's column of the tables h, which are stacked.
fn shift(field: Field, tables: &mut Matrix, server: usize, sign: i64, widened: &Matrix) {
    let Some(column) = server.checked_sub(1) else {
        return;
    };
    for (slot, &coefficient) in widened.rows().flatten().enumerate() {
        tables[slot][column] = field.add(tables[slot][column], field.signed(sign, coefficient));
    }
}

impl Scheme for OneShot {
    fn about(&self) -> &'static About {
        &About {
            name: "one-shot",
            summary: "Not in the paper. Random weights hide both W and V, at rate (N-1)/N with a block of N - 1 symbols.",
            hides: Hides::SupportAndCoefficients,
            safeguards: &[],
        }
    }

    fn objection(&self, shape: Shape, _grs_form: bool) -> Option<&'static str> {
        (shape.servers() < 2).then_some("needs at least 2 servers")
    }

    fn size(&self, shape: Shape) -> Size {
        let (block, rows) = (
            shape.servers() as f64 - 1.0,
            (shape.servers() * shape.combinations()) as f64,
        );
        Size {
            rows,
            upload: rows * block * shape.messages() as f64,
            ..Size::plain_block(block)
        }
    }

    fn rate(&self, shape: Shape) -> Fraction {
        Fraction::new(shape.servers() - 1, shape.servers())
    }

    fn layout(&self, _field: Field, shape: Shape) -> Layout {
        let messages = shape.messages();
        Layout::new([shape.combinations()], Vec::new(), move |row, terms| {
            terms.extend((0..messages).map(|function| Term {
                function,
                slot: row * messages + function,
                coefficient: 1,
            }));
        })
    }

    fn chapters(&self, setting: &Setting) -> Vec<Chapter> {
        vec![NOISE.chapter(setting.shape.combinations(), setting.shape.combinations())]
    }

    fn assembles(&self) -> bool {
        false
    }

    fn needs(&self, setting: &Setting) -> Needs {
        Needs {
            uniform_matrices: setting.shape.combinations(),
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
        let widened = demand.matrix().widened(demand.support(), shape.messages());
        let functions = Arc::new(Functions::Messages(shape.messages()));
        let query = |server: usize| {
            let mut tables = Matrix::from_rows(choices.matrices.iter().flat_map(Matrix::rows));
            shift(field, &mut tables, server, 1, &widened);
            Query::new(setting, functions.clone(), Slots::Vectors(tables))
        };
        let queries = (0..shape.servers()).map(query).collect();
        Ok((
            Box::new(OneShotPlan {
                field,
                noise: choices.matrices,
            }),
            queries,
        ))
    }

    fn explain<'a>(&self, view: View<'a>, candidate: &'a [usize]) -> Verdict<'a> {
        let Setting {
            field,
            shape,
            block_length,
            ..
        } = *view.setting;
        let (messages, slots) = (shape.messages(), shape.messages() * shape.combinations());
        let mut likelihood = vec![Factor::one_of(
            "h",
            Outcomes::Independent {
                options: field.modulus(),
                draws: slots * block_length,
            },
        )];
        let mut exposed_coefficients = None;
        if let [(_, first), (server, second), ..] = *view.queries {
            let exposed = Matrix::from_fn(shape.combinations(), messages, |row, message| {
                let entry =
                    |query: &Query| query.slots.vector(row * messages + message)[server - 1];
                field.sub(entry(second), entry(first))
            });
            let needed = view.restrict(&exposed, candidate)?;
            if view.coefficients.is_some_and(|known| *known != needed) {
                return Err(view.other_coefficients(&needed));
            }
            likelihood.extend(view.full_rank_factor(None));
            exposed_coefficients = Some(needed);
        }
        let secrets = move || {
            // Alone, a server's table is some h plus any V′ at all.
            let coefficients = exposed_coefficients.unwrap_or_else(|| view.any_coefficients());
            let mut tables =
                Matrix::from_rows((0..slots).map(|slot| view.first().slots.vector(slot)));
            shift(
                field,
                &mut tables,
                view.queries[0].0,
                -1,
                &coefficients.widened(candidate, messages),
            );
            let matrices = tables
                .to_rows()
                .chunks(messages)
                .map(<[Vec<Symbol>]>::to_vec)
                .collect();
            (
                coefficients,
                Pins {
                    matrices: Some(matrices),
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

struct OneShotPlan {
    field: Field,
    /// A K × (N − 1) table h for each row of V.
    noise: Vec<Matrix>,
}

impl Plan for OneShotPlan {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        recipe.push((
            1,
            Ingredient::Row {
                server: index + 1,
                row: lane,
            },
        ));
        recipe.push((
            self.field.neg(1),
            Ingredient::Row {
                server: 0,
                row: lane,
            },
        ));
    }
}

impl Narrator for OneShotPlan {
    fn note(&self, _topic: Topic, row: usize, names: &Names) -> Note {
        let sentence = format!(
            "For {} the user draws a uniformly random weight for each message at each position of the block. Whatever is added to them, they stay uniformly random.",
            self.lane_label(row)
        );
        Note::new("The random weights", sentence).showing(self.line(NOISE, row, 1, names))
    }

    fn line(&self, _topic: Topic, row: usize, _steps_done: usize, _names: &Names) -> String {
        let table = &self.noise[row];
        let positions =
            Matrix::from_fn(table.width().min(9), table.height(), |position, message| {
                table[message][position]
            });
        format!(
            "{} = {}",
            numbered("h", row, self.noise.len()),
            notation::rows(positions.rows())
        )
    }

    fn reason(&self, moment: Moment) -> String {
        match moment {
            Moment::Decode { index, .. } => format!(
                "The weights of server {} differ from those of server 1 only by the demand at position {}, so subtracting the answers leaves that symbol.",
                index + 2,
                index + 1
            ),
            _ => "Server 1 gets the weights h. Each other server gets h with the demand added at one position, which alone looks just as random.".into(),
        }
    }

    fn row_label(&self, server: usize, row: usize) -> String {
        let noise = format!("{}·X", numbered("h", row, self.noise.len()));
        match server.checked_sub(1) {
            Some(position) => format!("{noise} + {}", self.decoded_label(row, position)),
            None => noise,
        }
    }

    fn lane_label(&self, lane: usize) -> String {
        numbered("Z", lane, self.noise.len())
    }
}
