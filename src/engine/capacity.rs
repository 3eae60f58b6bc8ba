//! The paper's bounds, and how close each scheme comes.

use crate::engine::algebra::Fraction;
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::protocol::exchange::setting::SchemeInfo;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::schemes::catalogue::hiding_support;
use crate::engine::schemes::partition::Partition;
use crate::engine::schemes::scheme::Scheme;
use crate::engine::schemes::selection::{SelectionCriteria, objection};

/// θ = (K − D + L) / L, as its whole part and the remainder over L.
pub fn theta(shape: Shape) -> (usize, usize) {
    (
        shape.super_messages() / shape.combinations(),
        shape.super_messages() % shape.combinations(),
    )
}

/// The shape whose bound, times A/N, is the bound of `shape`. It has only A = N − U − 2B servers,
/// since any A answers must fix the result. For L > 1 it drops a T below N, since a sharper bound
/// against such colluders is known only for L = 1.
pub fn bounding_shape(shape: Shape) -> Shape {
    let colluding = if shape.combinations() == 1 || shape.colluders() == shape.servers() {
        shape.colluders()
    } else {
        1
    };
    shape.with_servers(shape.essential_servers(), colluding)
}

/// An upper bound on the rate of any scheme, counting every answer that is asked for.
///
/// With the paper's servers it is Theorem 1's. For L = 1 that is the capacity (Theorem 2), and
/// against T colluders Φ(T/N, K − D + 1). If all N may collude it is one server's, L/(K − D + L).
/// With U silent and B lying servers it is A/N times the bound for A = N − U − 2B servers, for one
/// round of queries and no error. It takes the messages to be independent and uniform.
pub fn rate_bound(shape: Shape) -> Fraction {
    let (servers, shape) = (shape.servers(), bounding_shape(shape));
    // Both cases of the theorem are 1 / (1 + 1/N + … + 1/N^(⌊θ⌋−1) + (θ − ⌊θ⌋)/N^⌊θ⌋). Written as a
    // sum, it also holds at N = 1, where the paper's closed form divides by zero.
    let (whole, remainder) = theta(shape);
    let scale = shape.combinations() * shape.ratio().1;
    Fraction::with_smooth_numerator(
        shape.power(whole - 1) * scale,
        shape.geometric_sum(whole) * scale + remainder,
        scale,
    )
    .times(shape.servers(), servers)
}

/// An upper bound on the rate of a run that has some kind of privacy.
#[derive(Clone, Debug)]
pub struct Bound {
    pub rate: Fraction,
    /// Whether the bound is known to be the capacity.
    pub is_tight: bool,
}

impl Bound {
    /// The bound for this kind of privacy. Individual privacy needs a shape that `partition` takes,
    /// where Heidarzadeh, Esmati and Sprintson give the capacity Φ(1/N, K/D).
    pub fn of(privacy: Privacy, shape: Shape) -> Self {
        match privacy {
            Privacy::Joint => Self {
                rate: rate_bound(shape),
                is_tight: tightness(shape).is_tight(),
            },
            Privacy::Individual => Self {
                rate: shape.phi(shape.parts()),
                is_tight: true,
            },
        }
    }
}

/// Whether some scheme is known to reach the bound, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tightness {
    /// L = 1, where the bound is the capacity (Theorem 2).
    OneRow,
    /// L = 1 against T > 1 colluders, where the bound is the capacity.
    Colluders,
    /// L > 1 against T > 1 colluders. The bound ignores T, so it may be out of reach.
    Lenient,
    /// L = 1 with silent or lying servers, where `compact` reaches the bound.
    Spares,
    /// N = 1, where the bound is the capacity (Remark 1).
    OneServer,
    /// T ≥ N > 1, where the servers are as one, and the bound is that server's capacity.
    AllCollude,
    NothingUnwanted,
    /// L = D, with K − D ≤ L or a whole θ, where multi-message retrieval meets it (Remark 2).
    Retrieval,
    /// K − D ≤ L, which the paper leaves open. `compact` meets the bound for a V in GRS form.
    MetInGrsForm,
    Unknown,
}

impl Tightness {
    /// True if the bound is known to be the capacity.
    pub fn is_tight(self) -> bool {
        self.is_met() && self != Self::MetInGrsForm
    }

    /// True if one of this crate's schemes has the bound as its rate, for a V in GRS form.
    pub fn is_met(self) -> bool {
        !matches!(self, Self::Lenient | Self::Unknown)
    }
}

pub fn tightness(shape: Shape) -> Tightness {
    let retrieval = shape.combinations() == shape.support();
    let near = shape.unwanted() <= shape.combinations();
    let has_spares = shape.tolerance().spare() > 0;
    match () {
        () if shape.servers() > 1 && shape.colluders() == shape.servers() => Tightness::AllCollude,
        () if shape.combinations() == 1 && has_spares => Tightness::Spares,
        () if shape.combinations() == 1 && shape.colluders() > 1 => Tightness::Colluders,
        () if shape.combinations() == 1 && shape.tolerance().colluding == 1 => Tightness::OneRow,
        () if shape.servers() == 1 => Tightness::OneServer,
        () if shape.unwanted() == 0 => Tightness::NothingUnwanted,
        () if shape.colluders() > 1 => Tightness::Lenient,
        () if retrieval && !has_spares && (near || theta(shape).1 == 0) => Tightness::Retrieval,
        () if near => Tightness::MetInGrsForm,
        () => Tightness::Unknown,
    }
}

/// The rate of Remark 6's baseline: the best L = 1 scheme, run once for each row.
pub fn repeated_rate(shape: Shape) -> Fraction {
    shape.phi(shape.unwanted() + 1)
}

/// One scheme's rate and size at one shape, for a V in GRS form.
#[derive(Debug)]
pub struct SchemeRating {
    pub about: &'static SchemeInfo,
    /// The rate and the size, or `None` if the scheme does not apply at any size.
    pub figures: Option<(Fraction, Size)>,
    /// Why the scheme cannot run, as the end of the sentence "the scheme…".
    pub obstacle: Option<String>,
}

pub fn rating(scheme: &dyn Scheme, shape: Shape) -> SchemeRating {
    SchemeRating {
        about: scheme.about(),
        figures: objection(scheme, shape, true)
            .is_none()
            .then(|| (scheme.rate(shape), scheme.size(shape))),
        obstacle: SelectionCriteria::of(shape, true).obstacle(scheme, true),
    }
}

/// The rating of each scheme that has joint privacy.
pub fn ratings(shape: Shape) -> Vec<SchemeRating> {
    hiding_support()
        .map(|scheme| rating(scheme, shape))
        .collect()
}

/// The rate of `partition`, which has only individual privacy, or `None` where it does not apply.
pub fn individual_rate(shape: Shape) -> Option<Fraction> {
    rating(&Partition, shape).figures.map(|(rate, _)| rate)
}

/// The index and the rate of the scheme with the highest rate; the first wins a tie. Remark 6's
/// baseline does not compete, since it is not private in a small field.
pub fn best(ratings: &[SchemeRating]) -> Option<(usize, &Fraction)> {
    let rates = ratings.iter().enumerate();
    let rates = rates.filter_map(|(place, it)| Some((place, &it.figures.as_ref()?.0)));
    rates.reduce(|best, next| if next.1 > best.1 { next } else { best })
}

/// The bound and the rates at one shape, in floating point, for one point of a chart.
#[derive(Clone, Debug)]
pub struct Estimates {
    pub bound: f64,
    pub repeated: f64,
    /// Each scheme's rate in the order of [`ratings`], or `None` where it does not apply.
    pub rates: Vec<Option<f64>>,
}

pub fn estimates(shape: Shape) -> Estimates {
    let ((whole, remainder), bounding) = (theta(shape), bounding_shape(shape));
    let essential = bounding.servers() as f64;
    let last_cost = (bounding.colluders() as f64 / essential).powi(whole as i32);
    let last_term = remainder as f64 / shape.combinations() as f64 * last_cost;
    Estimates {
        bound: essential
            / shape.servers() as f64
            / (1.0 / bounding.phi_estimate(whole) + last_term),
        repeated: shape.phi_estimate(shape.unwanted() + 1),
        rates: hiding_support()
            .map(|scheme| {
                objection(scheme, shape, true)
                    .is_none()
                    .then(|| scheme.rate_estimate(shape))
            })
            .collect(),
    }
}
