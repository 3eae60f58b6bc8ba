//! Why a candidate W fits a view or does not, in words.

use std::fmt::Display;

use crate::engine::protocol::contract::evidence::{Clash, Evidence};
use crate::engine::protocol::contract::likelihood::Secret;
use crate::engine::protocol::problem::database::Names;
use crate::engine::wording::list;
use crate::story::notation;

pub(super) fn secret_name(secret: Secret) -> &'static str {
    match secret {
        Secret::Coefficients => "V",
        Secret::PointsInside => "V's points",
        Secret::Noise => "h",
        Secret::Masks => "masks",
        Secret::Matrix => "matrix",
        Secret::PointsOutside => "other points",
        Secret::Shuffle => "shuffle",
        Secret::Signs => "signs",
        Secret::Scales => "δ",
        Secret::Parts => "parts",
    }
}

impl Evidence {
    /// The sentence in which this evidence rules out the W named `candidate`.
    pub fn against(&self, candidate: impl Display) -> String {
        format!("Ruled out: if W were {candidate}, {}", self.detail())
    }

    fn detail(&self) -> String {
        match self {
            Self::Unmasked { message, alpha } => format!(
                "X{number} would be outside W, so with no masks α{number} would be 1. But Q1 shows α{number} = {alpha}.",
                number = message + 1
            ),
            Self::OtherCoefficients { needed, known } => format!(
                "the query would need V = {}, but V is known to be {}.",
                notation::matrix(needed),
                notation::matrix(known)
            ),
            Self::TwoRuns { first, later } => format!(
                "the first run would need V = {} and a later one {}. But the demand was the same.",
                notation::matrix(first),
                notation::matrix(later)
            ),
            Self::NoLargeCoefficient { needed, largest } => format!(
                "V would be {}. But q is the first prime above the largest coefficient, which so is from {} to {} (mod q).",
                notation::matrix(needed),
                largest.start(),
                largest.end()
            ),
            Self::UnusedMessage { message, needed } => format!(
                "V would have the span of {}, which does not use X{}. A user's W has only messages that it uses.",
                notation::matrix(needed),
                message + 1
            ),
            Self::ExposedCombination { message, exposed } => format!(
                "X{} would play no part. But side by side the queries give away the combination {}, which uses it.",
                message + 1,
                notation::matrix(exposed)
            ),
            Self::NotAPart {
                message,
                part,
                is_later,
            } => format!(
                "it would be one of the parts. But {} puts X{} in the part {}.",
                if *is_later { "a later run's Q" } else { "Q" },
                message + 1,
                Names::default().set(part)
            ),
            Self::Position {
                message,
                server,
                index,
                position,
                clash,
            } => format!(
                "{}server {} would be asked for the user's index {} where its query has position {}. {}",
                message
                    .map(|message| format!("in X{}, ", message + 1))
                    .unwrap_or_default(),
                server + 1,
                index + 1,
                position + 1,
                rebuttal(*clash)
            ),
            Self::Sign {
                server,
                index,
                position,
                needed,
                turned_off,
            } => format!(
                "the sign of position {} in the query of server {} would need σ{} = {needed:+}. {}",
                position + 1,
                server + 1,
                index + 1,
                if *turned_off {
                    "With no signs, every σ is +1."
                } else {
                    "But another query needs the opposite sign."
                }
            ),
            Self::Vector {
                server,
                indices,
                needed,
                before,
            } => {
                let vectors = list(
                    indices.iter().map(|index| format!("u{}", index + 1)),
                    ", ",
                    4,
                );
                let what = match indices.len() {
                    1 => "the secret vector",
                    _ => "its mix of",
                };
                format!(
                    "the query of server {} would make {what} {vectors} = {}. But the rest of the view makes it {}.",
                    server + 1,
                    notation::first_row(needed),
                    notation::first_row(before)
                )
            }
        }
    }
}

fn rebuttal(clash: Clash) -> String {
    match clash {
        Clash::NoShuffle => "With no shuffle the two are equal.".into(),
        Clash::PositionTaken => {
            "But another query gives that position to a different index.".into()
        }
        Clash::IndexAt(before) => format!(
            "But another query puts that index at position {}.",
            before + 1
        ),
    }
}
