//! The paper's bounds, and how close each scheme comes.

use crate::engine::algebra::Fraction;
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::setting::SchemeInfo;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::schemes::catalogue::ALL;
use crate::engine::schemes::selection::{SelectionCriteria, objection};

/// θ = (K − D + L) / L, as its whole part and the remainder over L.
pub fn theta(shape: Shape) -> (usize, usize) {
    (
        shape.super_messages() / shape.combinations(),
        shape.super_messages() % shape.combinations(),
    )
}

/// The shape that the bound is worked out at. Only for L = 1 is a sharper one known against T colluders.
pub fn bounding_shape(shape: Shape) -> Shape {
    if shape.combinations() == 1 {
        shape
    } else {
        shape.without_tolerance()
    }
}

/// Theorem 1's upper bound on the rate of any scheme. For L = 1 it is the capacity (Theorem 2), and
/// against T colluders Φ(T/N, K − D + 1). It makes no allowance for silent or lying servers.
pub fn rate_bound(shape: Shape) -> Fraction {
    let shape = bounding_shape(shape);
    // Both cases of the theorem are 1 / (1 + 1/N + … + 1/N^(⌊θ⌋−1) + (θ − ⌊θ⌋)/N^⌊θ⌋). Written as a
    // sum, it also holds at N = 1, where the paper's closed form divides by zero.
    let (whole, remainder) = theta(shape);
    let scale = shape.combinations() * shape.ratio().1;
    Fraction::with_smooth_numerator(
        shape.power(whole - 1) * scale,
        shape.geometric_sum(whole) * scale + remainder,
        scale,
    )
}

/// Whether some scheme is known to reach the bound, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tightness {
    /// Theorem 2.
    OneRow,
    /// L = 1 against T > 1.
    Colluders,
    /// It takes no account of some of T, U and B.
    Lenient,
    /// Remark 1.
    OneServer,
    NothingUnwanted,
    /// Remark 2.
    Retrieval,
    /// K − D ≤ L, which the paper leaves open.
    MetInGrsForm,
    Unknown,
}

impl Tightness {
    /// True if the bound is known to be the capacity.
    pub fn is_tight(self) -> bool {
        !matches!(self, Self::MetInGrsForm | Self::Lenient | Self::Unknown)
    }
}

pub fn tightness(shape: Shape) -> Tightness {
    let retrieval = shape.combinations() == shape.support();
    let near = shape.unwanted() <= shape.combinations();
    match () {
        () if shape.tolerance().spare() > 0 || bounding_shape(shape) != shape => Tightness::Lenient,
        () if shape.tolerance() != Tolerance::NONE => Tightness::Colluders,
        () if shape.combinations() == 1 => Tightness::OneRow,
        () if shape.servers() == 1 => Tightness::OneServer,
        () if shape.unwanted() == 0 => Tightness::NothingUnwanted,
        () if retrieval && (near || theta(shape).1 == 0) => Tightness::Retrieval,
        () if near => Tightness::MetInGrsForm,
        () => Tightness::Unknown,
    }
}

/// Remark 6's baseline: the best L = 1 scheme, run once for each row.
pub fn repeated_rate(shape: Shape) -> Fraction {
    shape.phi(shape.unwanted() + 1)
}

/// How one scheme does, for a V in GRS form.
#[derive(Debug)]
pub struct SchemeRating {
    pub about: &'static SchemeInfo,
    /// `None` if the scheme does not apply at any size.
    pub figures: Option<(Fraction, Size)>,
    /// Why it cannot run, as the end of the sentence "the scheme…".
    pub obstacle: Option<String>,
}

pub fn ratings(shape: Shape) -> Vec<SchemeRating> {
    let criteria = SelectionCriteria::of(shape, true);
    let ratings = ALL.iter().map(|&scheme| SchemeRating {
        about: scheme.about(),
        figures: objection(scheme, shape, true)
            .is_none()
            .then(|| (scheme.rate(shape), scheme.size(shape))),
        obstacle: criteria.obstacle(scheme, true),
    });
    ratings.collect()
}

/// The place and the rate of the best scheme, or of the first of equals. Remark 6's baseline is not
/// among them, since it is not private in a small field.
pub fn best(ratings: &[SchemeRating]) -> Option<(usize, &Fraction)> {
    let rates = ratings.iter().enumerate();
    let rates = rates.filter_map(|(place, it)| Some((place, &it.figures.as_ref()?.0)));
    rates.reduce(|best, next| if next.1 > best.1 { next } else { best })
}

/// One point of a chart, in floating point.
#[derive(Clone, Debug)]
pub struct Estimates {
    pub bound: f64,
    pub repeated: f64,
    /// In the order of [`ratings`].
    pub rates: Vec<Option<f64>>,
}

pub fn estimates(shape: Shape) -> Estimates {
    let (whole, remainder) = theta(shape);
    let last_term = remainder as f64
        / shape.combinations() as f64
        / (shape.servers() as f64).powi(whole as i32);
    Estimates {
        bound: 1.0 / (1.0 / bounding_shape(shape).phi_estimate(whole) + last_term),
        repeated: shape.phi_estimate(shape.unwanted() + 1),
        rates: ALL
            .iter()
            .map(|scheme| {
                objection(*scheme, shape, true)
                    .is_none()
                    .then(|| scheme.rate_estimate(shape))
            })
            .collect(),
    }
}
