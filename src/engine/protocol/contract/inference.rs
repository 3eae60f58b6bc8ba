//! What a scheme tells the audit about one candidate W: the secrets it would have needed and their
//! probability, or the evidence against it.

use super::choices::Pins;
use super::evidence::{Evidence, Excerpt};
use super::likelihood::{Factor, Outcomes, Secret};
use crate::engine::algebra::Matrix;
use crate::engine::algebra::subsets::complement;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::setting::{Setting, ShownForm};

/// All that some servers hold when they pool their queries. It has no path to the user's secrets.
/// Their answers add nothing: they follow from the queries and a database independent of W.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub setting: &'a Setting,
    /// Each observer that was asked, with its query, in server order. There is at least one.
    pub queries: &'a [(usize, &'a Query)],
    /// V, if these servers know it.
    pub coefficients: Option<&'a Matrix>,
}

/// V′ and the choices that reproduce a view.
pub type Secrets = (Matrix, Pins);

/// What a view says of V, if the candidate is W.
pub enum Needed {
    Any,
    Exactly(Matrix),
    /// Any basis of these rows' span that is not in GRS form.
    Span(Matrix),
}

impl Needed {
    /// V or a basis of its span, if the view fixes either.
    pub fn matrix(&self) -> Option<&Matrix> {
        match self {
            Self::Any => None,
            Self::Exactly(matrix) | Self::Span(matrix) => Some(matrix),
        }
    }
}

/// A candidate that could have produced the view.
pub struct Fit<'a> {
    pub coefficients: Needed,
    /// P(view | candidate), as a product.
    pub likelihood: Vec<Factor>,
    /// Works out the secrets on demand: they can be costly, and a posterior does not need them.
    pub secrets: Box<dyn FnOnce() -> Secrets + 'a>,
}

pub type Verdict<'a> = Result<Fit<'a>, Evidence>;

impl<'a> Fit<'a> {
    pub fn new(
        coefficients: Needed,
        likelihood: Vec<Factor>,
        secrets: impl FnOnce() -> Secrets + 'a,
    ) -> Self {
        Self {
            coefficients,
            likelihood,
            secrets: Box::new(secrets),
        }
    }
}

impl View<'_> {
    /// The first observer's query. Q and β are the same in all.
    pub fn first(&self) -> &Query {
        self.queries[0].1
    }

    /// A V′ for a view that says nothing of V: the known V, or else one that leads to this setting.
    pub fn any_coefficients(&self) -> Matrix {
        let (field, shape) = (self.setting.field, self.setting.shape);
        self.coefficients.cloned().unwrap_or_else(|| {
            let (rows, columns) = (shape.combinations(), shape.support());
            match self.setting.shown_form {
                // Each column has a single 1, so the first row has a zero.
                ShownForm::NotGrs => {
                    Matrix::from_fn(rows, columns, |row, column| (column % rows == row).into())
                }
                _ => Matrix::vandermonde(field, rows, columns),
            }
        })
    }

    /// The candidate's columns of the widened V that the observers have worked out. Rules the
    /// candidate out unless those are exactly the non-zero columns.
    pub fn restrict(&self, exposed: &Matrix, candidate: &[usize]) -> Result<Matrix, Evidence> {
        let used = |message: &usize| exposed.rows().any(|row| row[*message] != 0);
        let outside = complement(candidate, exposed.width());
        if let Some(message) = outside.into_iter().find(used) {
            let exposed = Excerpt::of(exposed);
            return Err(Evidence::ExposedCombination { message, exposed });
        }
        let needed = exposed.columns(candidate);
        if let Some(&message) = candidate.iter().find(|message| !used(message)) {
            let needed = Excerpt::of(&needed);
            return Err(Evidence::UnusedMessage { message, needed });
        }
        Ok(needed)
    }

    /// Rules out a candidate that needs `needed`, if V is known and `fits` says that it differs.
    pub fn check_known(
        &self,
        needed: &Matrix,
        fits: impl FnOnce(&Matrix) -> bool,
    ) -> Result<(), Evidence> {
        match self.coefficients {
            Some(known) if !fits(known) => Err(Evidence::OtherCoefficients {
                needed: Excerpt::of(needed),
                known: Excerpt::of(known),
            }),
            _ => Ok(()),
        }
    }

    /// The chance of one V, or of `ways` of them, among all valid ones, or `None` if V is known.
    pub fn coefficients_factor(&self, ways: Option<Outcomes>) -> Option<Factor> {
        let (field, shape) = (self.setting.field, self.setting.shape);
        let outcomes = Outcomes::Demands {
            modulus: field.modulus(),
            rows: shape.combinations(),
            columns: shape.support(),
            not_grs: self.setting.shown_form == ShownForm::NotGrs,
        };
        self.coefficients.is_none().then_some(Factor {
            secret: Secret::Coefficients,
            ways,
            outcomes,
        })
    }
}
