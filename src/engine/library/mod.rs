//! The public API of the audit, the judge and the schemes' figures. It must stay stable, so it
//! wraps the engine's own types and shows little of them.

pub mod audit;
pub mod design;
pub mod figures;
