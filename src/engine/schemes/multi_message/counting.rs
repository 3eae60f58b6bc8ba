//! Stage counts, size and rate in the regime 2D < K.
//!
//! Round k has a_k stages, with a_K = (N−1)^(K−D), a_k = 0 for K−D < k < K, and
//! (N−1)·a_k = Σ_{i=1..D} C(D, i)·a_(k+i) below that.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::engine::algebra::Fraction;
use crate::engine::algebra::subsets::{binomial, ln_binomial};
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::problem::shape::Shape;

/// The largest K at which the recurrence is solved exactly. It takes K·D products of long numbers,
/// which past this K is too slow for a key press.
const MAX_EXACT_MESSAGES: usize = 300;

/// The number of stages in each round, a_0..=a_K, with a_0 = 0.
pub fn stage_counts(shape: Shape) -> Vec<BigUint> {
    let binomials: Vec<BigUint> = (1..=shape.support())
        .map(|chosen| binomial(shape.support(), chosen))
        .collect();
    let mut counts = vec![BigUint::ZERO; shape.messages() + 1];
    counts[shape.messages()] = BigUint::from(shape.servers() - 1).pow(shape.unwanted() as u32);
    for round in (1..=shape.unwanted()).rev() {
        let needed: BigUint = binomials
            .iter()
            .zip(&counts[round + 1..])
            .map(|(ways, stages)| ways * stages)
            .sum();
        counts[round] = needed / (shape.servers() - 1);
    }
    counts
}

/// Σ_k C(pool, k)·a_k·weight(k): a weighted count of the rows, in one pass at one server, that use
/// only a given set of `pool` messages.
fn total(counts: &[BigUint], pool: usize, weight: impl Fn(usize) -> usize) -> BigUint {
    let mut subsets = BigUint::from(1u8);
    let mut sum = BigUint::ZERO;
    for (round, stages) in counts.iter().enumerate().take(pool + 1).skip(1) {
        subsets = subsets * (pool + 1 - round) / round;
        sum += &subsets * stages * weight(round);
    }
    sum
}

/// The number of rows that yield a wanted symbol, and of all rows, in one pass at one server.
fn useful_and_all_rows(shape: Shape, counts: &[BigUint]) -> (BigUint, BigUint) {
    let rows = total(counts, shape.messages(), |_| 1);
    (&rows - total(counts, shape.unwanted(), |_| 1), rows)
}

pub fn size(shape: Shape) -> Size {
    if shape.messages() > MAX_EXACT_MESSAGES {
        let others = shape.servers() as f64 - 1.0;
        let ln_block = (others + 1.0).ln()
            + (shape.unwanted() + 1) as f64 * others.ln()
            + ln_series(shape, shape.unwanted());
        let block_formula = Some(format!("≈10^{:.0}", ln_block / std::f64::consts::LN_10));
        let rows = ln_block.exp() * shape.support() as f64 / rate_estimate(shape);
        return Size {
            block_formula,
            rows,
            upload: f64::INFINITY,
            ..Size::vast_block(ln_block.exp())
        };
    }
    let counts = stage_counts(shape);
    let (useful, rows) = useful_and_all_rows(shape, &counts);
    let float = |count: BigUint| (count * shape.servers()).to_f64().unwrap_or(f64::INFINITY);
    let exact = (&useful * shape.servers()).to_usize();
    let upload = float(total(&counts, shape.messages(), |round| round) * shape.support());
    Size {
        rows: float(rows * shape.support()),
        upload,
        positions: upload,
        ..exact.map_or_else(|| Size::vast_block(float(useful)), Size::plain_block)
    }
}

/// The retrieval rate: wanted symbols over downloaded symbols, before V is applied.
pub fn rate(shape: Shape) -> Fraction {
    if shape.messages() <= MAX_EXACT_MESSAGES {
        let (useful, rows) = useful_and_all_rows(shape, &stage_counts(shape));
        Fraction::new(useful, rows)
    } else if shape.messages().is_multiple_of(shape.support()) {
        shape.phi(shape.messages() / shape.support())
    } else {
        Fraction::estimate(rate_estimate(shape))
    }
}

/// The retrieval rate as a float: (N−1) / (N − h(0)/h(K−D)), by the recurrence's generating
/// function. See `ln_series` for h.
pub fn rate_estimate(shape: Shape) -> f64 {
    let servers = shape.servers() as f64;
    // The ratio is near N^(1 − K/D), which soon falls below the precision of a float.
    let negligible = shape.messages() / shape.support() > 64;
    let ratio = if negligible {
        0.0
    } else {
        (ln_series(shape, 0) - ln_series(shape, shape.unwanted())).exp()
    };
    (servers - 1.0) / (servers - ratio)
}

/// ln h(shift), where h(s) = Σ_{t≥0} C(s + D·t, K−D) / N^(t+1). The terms rise to one peak and
/// fall, so the sum runs outward from the peak until they are negligible.
fn ln_series(shape: Shape, shift: usize) -> f64 {
    let support = shape.support() as f64;
    let unwanted = shape.unwanted() as f64;
    let ln_servers = (shape.servers() as f64).ln();
    let ln_term = |term: usize| {
        ln_binomial(shift as f64 + support * term as f64, unwanted) - (term + 1) as f64 * ln_servers
    };
    let top = unwanted / -(-ln_servers / support).exp_m1();
    let peak = ((top - shift as f64) / support).ceil() as usize;
    let ln_peak = ln_term(peak);
    let side = |terms: &mut dyn Iterator<Item = usize>| -> f64 {
        terms
            .map(|term| (ln_term(term) - ln_peak).exp())
            .take_while(|&share| share > 1e-15)
            .sum()
    };
    ln_peak + (side(&mut (peak..)) + side(&mut (0..peak).rev())).ln()
}
