//! The GRS step, read backwards from a view.

use super::grs::{shown_point, shown_points};
use crate::engine::algebra::subsets::complement;
use crate::engine::algebra::{Matrix, Symbol, polynomial};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::evidence::Evidence;
use crate::engine::protocol::contract::inference::{Fit, Needed, View};
use crate::engine::protocol::contract::likelihood::{Factor, Outcomes, Secret};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;

/// The GRS step read backwards: what a server infers from Q if it supposes some candidate W.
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

    fn outside(self) -> Vec<usize> {
        complement(self.candidate, self.vectors.width())
    }

    /// The candidate's p(x).
    pub fn polynomial(self) -> Vec<Symbol> {
        let roots: Vec<Symbol> = self
            .outside()
            .into_iter()
            .map(|message| shown_point(self.view.setting.field, self.vectors, message))
            .collect();
        polynomial::from_roots(self.view.setting.field, &roots)
    }

    /// V′, the coefficients that the candidate needs: row ℓ is Σ p_i·Q_(ℓ+i) on its messages.
    pub fn coefficients(self) -> Matrix {
        let (field, polynomial) = (self.view.setting.field, self.polynomial());
        let (height, width) = (self.view.setting.shape.combinations(), self.candidate.len());
        Matrix::from_fn(height, width, |row, column| {
            let entries = (row..).map(|index| self.vectors[index][self.candidate[column]]);
            field.sum_products(polynomial.iter().copied().zip(entries))
        })
    }

    /// The chance of the V′, points and masks that this Q fixes.
    pub fn likelihood(self) -> Result<Vec<Factor>, Evidence> {
        let Setting { field, shape, .. } = *self.view.setting;
        let (alphas, mut factors) = (&self.vectors[0], Vec::new());
        if !self.view.setting.lacks(Safeguard::Masks) {
            let masks = Outcomes::non_zero(field, shape.unwanted());
            factors.push(Factor::one_of(Secret::Masks, masks));
        } else if let Some(message) = self.outside().into_iter().find(|&it| alphas[it] != 1) {
            let alpha = alphas[message];
            return Err(Evidence::Unmasked { message, alpha });
        }
        let several = shape.combinations() > 1;
        if self.view.coefficients.is_some() {
            let needed = self.coefficients();
            self.view.check_known(&needed, |known| *known == needed)?;
        } else {
            let multipliers = Outcomes::non_zero(field, shape.support());
            factors.push(Factor::one_of(Secret::Coefficients, multipliers));
            let inside = Outcomes::Distinct {
                pool: field.modulus(),
                draws: shape.support(),
            };
            factors.extend(several.then_some(Factor::one_of(Secret::PointsInside, inside)));
        }
        let outside = Outcomes::Distinct {
            pool: field.modulus() - shape.support() as u64,
            draws: shape.unwanted(),
        };
        factors.extend(several.then_some(Factor::one_of(Secret::PointsOutside, outside)));
        Ok(factors)
    }

    /// The candidate's fit. Its secrets are V′, the points, the masks and the scheme's `others`.
    pub fn fit(self, likelihood: Vec<Factor>, others: impl FnOnce() -> Pins + 'a) -> Fit<'a> {
        let secrets = move || {
            let alpha = |message: usize| self.vectors[0][message];
            let pins = Pins {
                points: Some(shown_points(self.view.setting.field, self.vectors)),
                masks: Some(self.outside().into_iter().map(alpha).collect()),
                ..others()
            };
            (self.coefficients(), pins)
        };
        Fit::new(Needed::Exactly(self.coefficients()), likelihood, secrets)
    }
}
