//! The GRS step (the paper's Step 1): r = K − D + L super-messages that span the demand, and
//! that look the same for every W as long as V is random.

use crate::engine::algebra::subsets::complement;
use crate::engine::algebra::{Field, Matrix, Symbol, polynomial};
use crate::engine::protocol::contract::choices::Choices;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::protocol::problem::demand::Demand;

#[derive(Debug)]
pub struct GrsStep {
    pub field: Field,
    pub support: Vec<usize>,
    /// v: the first row of V.
    pub multipliers: Vec<Symbol>,
    pub combinations: usize,
    pub masked: bool,
    /// ω: the point of each of the K messages.
    pub points: Vec<Symbol>,
    /// The ω outside W.
    pub roots: Vec<Symbol>,
    /// p(x), lowest power first. Row ℓ of the demand is Σ p_i·X̂_(ℓ+i).
    pub polynomial: Vec<Symbol>,
    /// Q: the vectors that define the super-messages. Its first row is α.
    pub vectors: Matrix,
}

/// The points of the messages outside `support`.
pub fn roots(points: &[Symbol], support: &[usize]) -> Vec<Symbol> {
    complement(support, points.len())
        .into_iter()
        .map(|message| points[message])
        .collect()
}

/// The points that Q shows: ω = Q2 / Q1, where Q1 has no zero. If Q has one row it shows no points,
/// and any will do.
pub fn shown_points(field: Field, vectors: &Matrix) -> Vec<Symbol> {
    (0..vectors.width())
        .map(|message| shown_point(field, vectors, message))
        .collect()
}

pub fn shown_point(field: Field, vectors: &Matrix, message: usize) -> Symbol {
    match vectors.height() {
        1 => message as u64,
        _ => field.div(vectors[1][message], vectors[0][message]),
    }
}

impl GrsStep {
    pub fn new(setting: &Setting, demand: &Demand, choices: &Choices) -> Self {
        let field = setting.field;
        let support = demand.support().to_vec();
        let points = choices.points.clone();
        let roots = roots(&points, &support);
        let multipliers = demand.matrix()[0].to_vec();
        let mut alphas = vec![0; points.len()];
        for (&message, &multiplier) in support.iter().zip(&multipliers) {
            let value = polynomial::value_from_roots(field, &roots, points[message]);
            alphas[message] = field.div(multiplier, value);
        }
        let outside = complement(&support, points.len());
        for (&message, &mask) in outside.iter().zip(&choices.masks) {
            alphas[message] = mask;
        }
        let height = setting.shape.super_messages();
        Self {
            field,
            combinations: setting.shape.combinations(),
            masked: !setting.lacks(Safeguard::Masks),
            polynomial: polynomial::from_roots(field, &roots),
            vectors: Matrix::generalised_vandermonde(field, height, &alphas, &points),
            support,
            multipliers,
            points,
            roots,
        }
    }
}
