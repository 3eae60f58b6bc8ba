//! The bounds, the schemes' ratings and a run's cost, in words.

use super::claims::collusion_limit;
use crate::engine::algebra::Fraction;
use crate::engine::capacity::{
    SchemeRating, Tightness, bounding_shape, individual_rate, rate_bound, repeated_rate, theta,
    tightness,
};
use crate::engine::protocol::exchange::cost::Cost;
use crate::engine::protocol::exchange::promise::Promise;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::wording::{counted, data_size, magnitude};

/// What the literature says of fetching one message from servers that fail in just one way.
fn retrieval_credit(shape: Shape) -> Option<String> {
    let Tolerance { silent, lying, .. } = shape.tolerance();
    match (shape.support(), silent, lying) {
        (1, 0, _) => Some(" It is Banawan and Ulukus's capacity against liars.".into()),
        (1, _, 0) => Some(format!(
            " Sun and Jafar's capacity is {}, as they do not count silent servers.",
            rate_bound(shape.without_spares()).brief()
        )),
        _ => None,
    }
}

/// Says whether the bound is known to be reached at this shape, and by what.
pub fn tightness_reason(shape: Shape) -> String {
    let reason = match tightness(shape) {
        Tightness::OneRow => "Tight: for L = 1 the paper's scheme reaches it (Theorem 2).",
        Tightness::Colluders => {
            "Tight: the bound is Chen, Wang and Jafar's, and the tests show it reached, by decoding and counting."
        }
        Tightness::Lenient => {
            "It holds here too, but is not known to be tight: it leaves out the price of colluders."
        }
        Tightness::Spares => &format!(
            "Tight: the tests show compact reaching it, by decoding and counting.{}",
            retrieval_credit(shape).unwrap_or_default()
        ),
        Tightness::OneServer => {
            "Tight: for N = 1 it is the capacity, by Heidarzadeh et al. (Remark 1)."
        }
        Tightness::AllCollude => {
            "Tight: servers that all collude are as one, whose capacity is by Heidarzadeh et al. (Remark 1)."
        }
        Tightness::NothingUnwanted => {
            "Tight: with D = K there is no W to hide, so the servers can just send the result."
        }
        Tightness::Retrieval => {
            "Tight: for L = D, with K ≤ 2D or D dividing K, multi-message retrieval reaches it (Remark 2)."
        }
        Tightness::MetInGrsForm => {
            "Open in the paper. For K - D ≤ L, compact meets it when V is in GRS form, as its tests show by decoding and counting."
        }
        Tightness::Unknown => {
            "Not known to be tight: the paper gives no scheme that reaches it here."
        }
    };
    reason.into()
}

/// The paper's results that apply to this shape, each with its value.
pub fn statements(shape: Shape) -> Vec<String> {
    let (bound, (whole, remainder)) = (rate_bound(shape), theta(shape));
    let (equals, at_most) = match bound.is_short() {
        true => (format!("= {bound}"), format!("≤ {bound}")),
        false => (
            format!("≈ {:.6}", bound.to_f64()),
            format!("≤ about {:.6}", bound.to_f64()),
        ),
    };
    let (bounding, servers) = (bounding_shape(shape), shape.servers());
    let (colluders, essential) = (bounding.colluders(), bounding.servers());
    let phi = format!("Φ({colluders}/{essential}, {whole})");
    if essential < servers {
        let inner = if remainder == 0 {
            phi
        } else {
            format!("(Theorem 1 at N = {essential})")
        };
        return vec![format!(
            "Any {essential} of the {servers} answers must fix the result. For one round of queries and no error, rate ≤ {essential}/{servers} × {inner} {equals}"
        )];
    }
    let (phi, colluding) = (format!("{phi} {equals}"), shape.tolerance().colluding);
    if colluders > 1 {
        return vec![match colluders == servers {
            true => format!(
                "Against T = {colluding}, which is all {servers} servers: capacity = L/(K-D+L) {equals}"
            ),
            false => format!("Against T = {colluding}: capacity = {phi}"),
        }];
    }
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

impl SchemeRating {
    pub fn refusal(&self) -> Option<String> {
        self.obstacle
            .as_ref()
            .map(|obstacle| format!("{} {obstacle}.", self.about.name))
    }
}

pub const HEADINGS: [&str; 5] = ["scheme", "rate", "block", "upload", "hides"];

/// What every bound assumes, and where the paper's comes from.
pub const SOURCES: &str = "The bounds take the messages to be independent and uniform. Theorem 1 rests on the bound of Siavoshani et al. for retrieval with side information.";

/// What the schemes in the table assume, and what the weaker promise of `partition` would allow.
pub fn footnote(shape: Shape) -> String {
    let apart = collusion_limit(shape.tolerance().colluding);
    if shape.unwanted() == 0 {
        return format!("With D = K there is no W to hide. Those that hide V do so if {apart}.");
    }
    let repeated = match has_baseline(shape) {
        true => " A run for each row of V (Remark 6) leaks W in a small field.",
        false => "",
    };
    let individual = individual_rate(shape)
        .filter(|_| shape.support() > 1)
        .map(|rate| format!(" Individual privacy (partition) allows {}.", rate.brief()));
    format!(
        "Each is private if {apart}, and single-server for any T. Hiding only W (*) needs a random, secret V, used once.{repeated}{}",
        individual.unwrap_or_default()
    )
}

/// Whether the table has Remark 6's baseline, which repeats an L = 1 scheme for each row of V and
/// so leaks W. It needs several rows and a W to leak, and no spare servers.
pub fn has_baseline(shape: Shape) -> bool {
    shape.combinations() > 1 && shape.unwanted() > 0 && shape.tolerance().spare() == 0
}

/// The cells under [`HEADINGS`]: a row for each scheme's rating, then Remark 6's baseline.
pub fn table(shape: Shape, ratings: &[SchemeRating]) -> Vec<[String; 5]> {
    let row = |rating: &SchemeRating| {
        let name = rating.about.name;
        let Some((rate, size)) = &rating.figures else {
            return [name, "-", "-", "-", "does not apply"].map(String::from);
        };
        let hides = match rating.about.promise {
            Promise::SupportAndCoefficients if shape.unwanted() == 0 => "V",
            Promise::Support if shape.unwanted() == 0 => "nothing",
            Promise::Support => "W*",
            Promise::SupportAndCoefficients => "W, V",
            Promise::EachMessage => "each message",
            Promise::Nothing => "nothing",
        };
        let remark = match rating.obstacle {
            Some(_) => format!("{hides}; too large"),
            None => hides.into(),
        };
        let (block, upload) = (size.block_text(), magnitude(size.upload));
        [name.into(), rate.brief(), block, upload, remark]
    };
    let repeated = repeated_rate(shape).brief();
    let baseline = ["L = 1, repeated", &repeated, "", "", "NOT private"].map(String::from);
    let baseline = has_baseline(shape).then_some(baseline);
    ratings.iter().map(row).chain(baseline).collect()
}

impl Cost {
    /// A warning that the whole exchange costs more than the database, or `None` if it does not.
    pub fn verdict(self) -> Option<String> {
        let (whole, everything) = (data_size(self.up + self.down), data_size(self.everything));
        let outlook = match self.pays_from {
            Some(length) => format!(
                "The same queries pay off on messages of {} or more.",
                counted(length as usize, "symbol")
            ),
            None => "No length of message changes that.".into(),
        };
        self.exceeds_database().then(|| format!("With the queries, the exchange ({whole}) costs more than the database ({everything}). {outlook}"))
    }
}
