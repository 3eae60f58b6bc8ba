//! Constructions that several schemes share.

pub mod grs;
pub mod stages;
pub mod vector_slots;
