//! The paper's bounds, and how close each scheme comes.

use crate::algebra::Fraction;
use crate::protocol::contract::size::Size;
use crate::protocol::exchange::setting::{About, Hides};
use crate::protocol::problem::shape::Shape;
use crate::schemes::catalogue::ALL;
use crate::schemes::selection::Situation;
use crate::wording::magnitude;

/// θ = (K − D + L) / L, as its whole part and the remainder over L.
fn theta(shape: Shape) -> (usize, usize) {
    (
        shape.super_messages() / shape.combinations(),
        shape.super_messages() % shape.combinations(),
    )
}

/// Theorem 1's upper bound on the rate of any scheme. For L = 1 it is the capacity (Theorem 2).
pub fn rate_bound(shape: Shape) -> Fraction {
    // Both cases of the theorem are 1 / (1 + 1/N + … + 1/N^(⌊θ⌋−1) + (θ − ⌊θ⌋)/N^⌊θ⌋). Written as a
    // sum, it also holds at N = 1, where the paper's closed form divides by zero.
    let (whole, remainder) = theta(shape);
    let scale = shape.combinations() * shape.servers();
    Fraction::with_smooth_numerator(
        shape.power(whole - 1) * scale,
        shape.geometric_sum(whole) * scale + remainder,
        scale,
    )
}

/// Whether some scheme is known to reach the bound, and why.
#[derive(Clone, Copy, Debug)]
pub struct Tightness {
    /// True if the bound is known to be the capacity.
    pub tight: bool,
    pub reason: &'static str,
}

pub fn tightness(shape: Shape) -> Tightness {
    let retrieval = shape.combinations() == shape.support();
    let near = shape.unwanted() <= shape.combinations();
    let (tight, reason) = if shape.combinations() == 1 {
        (
            true,
            "Tight: for L = 1 the paper's scheme reaches it (Theorem 2).",
        )
    } else if shape.servers() == 1 {
        (
            true,
            "Tight: for N = 1 the single-server scheme reaches it (Remark 1).",
        )
    } else if shape.unwanted() == 0 {
        (
            true,
            "Tight: with D = K there is no W to hide, so one server can just send the result.",
        )
    } else if retrieval && (near || theta(shape).1 == 0) {
        (
            true,
            "Tight: for L = D, with K ≤ 2D or D dividing K, multi-message retrieval reaches it (Remark 2).",
        )
    } else if near {
        (
            false,
            "Open in the paper. For K - D ≤ L, compact meets it when V is in GRS form, as its tests show by decoding and counting.",
        )
    } else {
        (
            false,
            "Not known to be tight: the paper gives no scheme that reaches it here.",
        )
    };
    Tightness { tight, reason }
}

/// The paper's results that apply to this shape, each with its value.
pub fn statements(shape: Shape) -> Vec<String> {
    let (value, (whole, remainder)) = (rate_bound(shape).brief(), theta(shape));
    let (equals, at_most) = match value.strip_prefix('≈') {
        Some(decimal) => (format!("≈ {decimal}"), format!("≤ about {decimal}")),
        None => (format!("= {value}"), format!("≤ {value}")),
    };
    let phi = format!("Φ(1/{}, {whole}) {equals}", shape.servers());
    let mut statements = vec![match shape.unwanted() <= shape.combinations() {
        true => format!("Theorem 1(i): rate ≤ 1/(1 + (K-D)/(LN)) {equals}"),
        false => format!(
            "Theorem 1(ii): rate {at_most}, with θ = (K-D+L)/L = {}",
            Fraction::new(shape.super_messages(), shape.combinations())
        ),
    }];
    statements.extend((remainder == 0).then(|| format!("Corollary 1: rate ≤ {phi}")));
    statements.extend((shape.combinations() == 1).then(|| format!("Theorem 2: capacity = {phi}")));
    statements
}

/// Remark 6's baseline: the best L = 1 scheme, run once for each row.
pub fn repeated_rate(shape: Shape) -> Fraction {
    shape.phi(shape.unwanted() + 1)
}

/// How one scheme does, for a V in GRS form.
#[derive(Debug)]
pub struct Standing {
    pub about: &'static About,
    /// `None` if the scheme does not apply at any size.
    pub figures: Option<(Fraction, Size)>,
    /// Why it cannot run, as the end of the sentence "the scheme…".
    pub obstacle: Option<String>,
}

pub fn standings(shape: Shape) -> Vec<Standing> {
    let situation = Situation {
        shape,
        grs_form: true,
        hide_coefficients: false,
    };
    let standings = ALL.iter().map(|&scheme| Standing {
        about: scheme.about(),
        figures: scheme
            .objection(shape, true)
            .is_none()
            .then(|| (scheme.rate(shape), scheme.size(shape))),
        obstacle: situation.obstacle(scheme, true),
    });
    standings.collect()
}

impl Standing {
    pub fn refusal(&self) -> Option<String> {
        self.obstacle
            .as_ref()
            .map(|obstacle| format!("{} {obstacle}.", self.about.name))
    }
}

pub const HEADINGS: [&str; 5] = ["scheme", "rate", "block", "upload", "hides"];
pub const FOOTNOTE: &str =
    "Privacy needs servers that do not collude; W* also needs a random, secret V.";

/// The cells under [`HEADINGS`]: a row for each standing, then Remark 6's baseline.
pub fn table(shape: Shape, standings: &[Standing]) -> Vec<[String; 5]> {
    let row = |Standing {
                   about,
                   figures,
                   obstacle,
               }: &Standing| {
        let hides = if about.hides == Hides::Support {
            "W*"
        } else {
            "W, V"
        };
        match figures {
            Some((rate, size)) => {
                let remark = if obstacle.is_some() {
                    format!("{hides}; too large")
                } else {
                    hides.into()
                };
                [
                    about.name.into(),
                    rate.brief(),
                    size.block_text(),
                    magnitude(size.upload),
                    remark,
                ]
            }
            None => [about.name, "-", "-", "-", "does not apply"].map(String::from),
        }
    };
    let baseline = [
        "L = 1, repeated",
        &repeated_rate(shape).brief(),
        "",
        "",
        "W*; Remark 6",
    ]
    .map(String::from);
    standings.iter().map(row).chain([baseline]).collect()
}

/// One point of a chart, in floating point.
#[derive(Clone, Debug)]
pub struct Estimates {
    pub bound: f64,
    pub repeated: f64,
    /// In the order of [`standings`].
    pub rates: Vec<Option<f64>>,
}

pub fn estimates(shape: Shape) -> Estimates {
    let (whole, remainder) = theta(shape);
    let last_term = remainder as f64
        / shape.combinations() as f64
        / (shape.servers() as f64).powi(whole as i32);
    Estimates {
        bound: 1.0 / (1.0 / shape.phi_estimate(whole) + last_term),
        repeated: shape.phi_estimate(shape.unwanted() + 1),
        rates: ALL
            .iter()
            .map(|scheme| {
                scheme
                    .objection(shape, true)
                    .is_none()
                    .then(|| scheme.rate_estimate(shape))
            })
            .collect(),
    }
}
