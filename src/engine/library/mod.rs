//! The public face of the audit, the judge and the schemes' figures. It is a promise, so it wraps
//! the engine's own types and shows little of them.

pub mod audit;
pub mod design;
pub mod figures;
