//! Constructions that several schemes share.

pub mod grs;
pub mod grs_reading;
pub mod partial_matrix;
pub mod partial_shuffle;
pub mod spares;
pub mod stages;
pub mod vector_slots;
