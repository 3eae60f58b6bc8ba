//! The answers to one row, as points on the curve that the true ones lie on.

use crate::engine::algebra::Symbol;

pub struct CurvePoint {
    pub server: usize,
    /// `None` if it is silent.
    pub said: Option<Symbol>,
    pub truth: Symbol,
}

pub struct AnswerCurve {
    /// A: how many points fix the curve.
    pub fixed_by: usize,
    pub modulus: u64,
    /// Every faulty server if there is room, in order.
    pub points: Vec<CurvePoint>,
}
