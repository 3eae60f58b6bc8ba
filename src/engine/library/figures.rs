//! Each scheme's rate and size, by formula.

use crate::engine::algebra::Fraction;
use crate::engine::capacity::{SchemeRating, ratings};
use crate::engine::protocol::problem::shape::Shape;

/// One scheme's rate and size at one shape, for a V in GRS form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SchemeFigures {
    /// The scheme's name, as [`Request::scheme`](crate::Request::scheme) takes it.
    pub name: &'static str,
    /// Symbols wanted over symbols downloaded.
    pub rate: Fraction,
    /// The positions that one query covers. It can be astronomical, or infinite past 10^308.
    pub block_length: f64,
    /// The symbols in all queries together.
    pub upload: f64,
    /// Whether the scheme is within this crate's size limits at this shape.
    pub runs: bool,
}

/// The schemes that hide W and apply to this shape, whether or not they are small enough to run.
/// That leaves out `partition`, which hides only each message.
pub fn scheme_figures(shape: Shape) -> Vec<SchemeFigures> {
    let figures = |rating: SchemeRating| {
        let (rate, size) = rating.figures?;
        Some(SchemeFigures {
            name: rating.about.name,
            rate,
            block_length: size.block,
            upload: size.upload,
            runs: rating.obstacle.is_none(),
        })
    };
    ratings(shape).into_iter().filter_map(figures).collect()
}
