//! The GRS step (the paper's Steps 1 to 3): r = K − D + L super-messages that span the demand, and
//! that look the same for every W as long as V is random.

use itertools::Itertools;

use crate::algebra::subsets::complement;
use crate::algebra::{Field, Matrix, Symbol, polynomial};
use crate::protocol::contract::choices::{Choices, Pins};
use crate::protocol::contract::inference::{Cause, Evidence, Factor, Outcomes, Secrets, View};
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::exchange::setting::Setting;
use crate::protocol::problem::demand::Demand;
pub use crate::story::narration::grs::{POINTS, POLYNOMIAL, chapters};

#[derive(Debug)]
pub struct GrsStep {
    pub field: Field,
    pub support: Vec<usize>,
    /// v: the first row of V.
    pub multipliers: Vec<Symbol>,
    pub combinations: usize,
    pub masked: bool,
    /// ω.
    pub points: Vec<Symbol>,
    /// The ω outside W.
    pub roots: Vec<Symbol>,
    /// p(x), lowest power first. Row ℓ of the demand is Σ p_i·X̂_(ℓ+i).
    pub polynomial: Vec<Symbol>,
    /// Q. Its first row is α.
    pub vectors: Matrix,
}

/// The points of the messages outside `support`.
pub fn roots(points: &[Symbol], support: &[usize]) -> Vec<Symbol> {
    complement(support, points.len())
        .into_iter()
        .map(|message| points[message])
        .collect()
}

impl GrsStep {
    pub fn new(setting: &Setting, demand: &Demand, choices: &Choices) -> Self {
        let (field, support, points) = (
            setting.field,
            demand.support().to_vec(),
            choices.points.clone(),
        );
        let roots = roots(&points, &support);
        let multipliers = demand.matrix()[0].to_vec();
        let inside = support
            .iter()
            .zip(&multipliers)
            .map(|(&message, &multiplier)| {
                (
                    message,
                    field.div(
                        multiplier,
                        polynomial::value_from_roots(field, &roots, points[message]),
                    ),
                )
            });
        let outside = complement(&support, points.len())
            .into_iter()
            .zip(choices.masks.iter().copied());
        let alphas: Vec<Symbol> = inside.merge(outside).map(|(_, alpha)| alpha).collect();
        Self {
            field,
            combinations: setting.shape.combinations(),
            masked: !setting.lacks(Safeguard::Masks),
            polynomial: polynomial::from_roots(field, &roots),
            vectors: Matrix::generalised_vandermonde(
                field,
                setting.shape.super_messages(),
                &alphas,
                &points,
            ),
            support,
            multipliers,
            points,
            roots,
        }
    }
}

/// The GRS step read backwards: what a server makes of Q if it supposes some candidate W.
#[derive(Clone, Copy)]
pub struct GrsReading<'a> {
    view: View<'a>,
    vectors: &'a Matrix,
    candidate: &'a [usize],
}

impl<'a> GrsReading<'a> {
    pub fn new(view: View<'a>, candidate: &'a [usize]) -> Self {
        let vectors = view.queries[0]
            .1
            .functions
            .vectors()
            .expect("the GRS step sends Q");
        Self {
            view,
            vectors,
            candidate,
        }
    }

    /// ω = Q2 / Q1. A lone Q1 shows no point, and then none matters.
    pub fn points(self) -> Vec<Symbol> {
        (0..self.vectors.width())
            .map(|message| self.point(message))
            .collect()
    }

    fn point(self, message: usize) -> Symbol {
        match self.vectors.height() {
            1 => message as u64,
            _ => self
                .view
                .setting
                .field
                .div(self.vectors[1][message], self.vectors[0][message]),
        }
    }

    fn outside(self) -> Vec<usize> {
        complement(self.candidate, self.vectors.width())
    }

    /// The candidate's p(x).
    pub fn polynomial(self) -> Vec<Symbol> {
        let roots: Vec<Symbol> = self
            .outside()
            .into_iter()
            .map(|message| self.point(message))
            .collect();
        polynomial::from_roots(self.view.setting.field, &roots)
    }

    /// V′: row ℓ is Σ p_i·Q_(ℓ+i) on the candidate.
    fn coefficients(self) -> Matrix {
        let (field, polynomial) = (self.view.setting.field, self.polynomial());
        Matrix::from_fn(
            self.view.setting.shape.combinations(),
            self.candidate.len(),
            |row, column| {
                field.sum_products(
                    (row..).zip(&polynomial).map(|(index, &weight)| {
                        (weight, self.vectors[index][self.candidate[column]])
                    }),
                )
            },
        )
    }

    /// The chance of the V′, points and masks that this Q fixes.
    pub fn likelihood(self) -> Result<Vec<Factor>, Evidence> {
        let Setting { field, shape, .. } = *self.view.setting;
        let mut factors = Vec::new();
        if !self.view.setting.lacks(Safeguard::Masks) {
            factors.push(Factor::one_of(
                "masks",
                Outcomes::non_zero(field, shape.unwanted()),
            ));
        } else if let Some(message) = self
            .outside()
            .into_iter()
            .find(|&message| self.vectors[0][message] != 1)
        {
            let (number, alpha) = (message + 1, self.vectors[0][message]);
            return Err(Cause::Missing(Safeguard::Masks).because(format!(
                "X{number} would be outside W, so with no masks α{number} would be 1. But Q1 shows α{number} = {alpha}."
            )));
        }
        let several = shape.combinations() > 1;
        match self
            .view
            .coefficients
            .map(|known| (known, self.coefficients()))
        {
            Some((known, needed)) if *known != needed => {
                return Err(self.view.other_coefficients(&needed));
            }
            Some(_) => {}
            None => {
                factors.push(Factor::one_of(
                    "V",
                    Outcomes::non_zero(field, shape.support()),
                ));
                let inside = Outcomes::Distinct {
                    pool: field.modulus(),
                    draws: shape.support(),
                };
                factors.extend(several.then_some(Factor::one_of("V's points", inside)));
            }
        }
        let outside = Outcomes::Distinct {
            pool: field.modulus() - shape.support() as u64,
            draws: shape.unwanted(),
        };
        factors.extend(several.then_some(Factor::one_of("other points", outside)));
        Ok(factors)
    }

    /// V′, and `others` with the points and masks added.
    pub fn secrets(self, others: Pins) -> Secrets {
        let masks = self
            .outside()
            .into_iter()
            .map(|message| self.vectors[0][message])
            .collect();
        (
            self.coefficients(),
            Pins {
                points: Some(self.points()),
                masks: Some(masks),
                ..others
            },
        )
    }
}
