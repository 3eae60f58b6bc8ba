//! The rate of `compact` on servers of which none is spare.

use num_bigint::BigUint;

use crate::engine::algebra::Fraction;
use crate::engine::algebra::subsets::ln_binomial;
use crate::engine::protocol::problem::shape::Shape;

/// The rate, by counting the rows sent. With m = K − D and T/N = t/n, round k has
/// t^(m+1−k)·(n−t)^(k−1) stages of L·C(m+1, k) rows, of which C(m, k)·max(L − k, 0) are unsent.
pub fn exact(shape: Shape) -> Fraction {
    let (unwanted, copies) = (shape.unwanted(), shape.combinations());
    let mut sent = shape.geometric_sum(unwanted + 1) * copies;
    let (inside, all) = shape.ratio();
    let mut stages_times_subsets = BigUint::from(inside).pow(unwanted as u32) * unwanted;
    for round in 1..copies.min(unwanted + 1) {
        sent -= &stages_times_subsets * (copies - round);
        stages_times_subsets *= (all - inside) * (unwanted - round);
        stages_times_subsets /= inside * (round + 1);
    }
    Fraction::with_smooth_numerator(
        shape.power(unwanted) * copies,
        sent,
        shape.servers() * copies,
    )
}

/// [`exact`] in floating point.
pub fn estimate(shape: Shape) -> f64 {
    let unwanted = shape.unwanted() as f64;
    let copies = shape.combinations() as f64;
    let servers = shape.servers() as f64;
    if shape.servers() == 1 {
        return copies / (unwanted + copies);
    }
    let colluders = shape.colluders() as f64;
    let unsent = (1..shape.combinations().min(shape.unwanted() + 1)).map(|round| {
        let round = round as f64;
        (copies - round)
            * (ln_binomial(unwanted, round)
                + (round - 1.0) * (servers - colluders).ln()
                + (unwanted + 1.0 - round) * colluders.ln()
                - unwanted * servers.ln())
            .exp()
    });
    1.0 / (1.0 / shape.phi_estimate(shape.unwanted() + 1) - unsent.sum::<f64>() / copies)
}
