//! What is wanted, and from what: the sizes, the demand and the database.

pub mod database;
pub mod demand;
pub mod demand_text;
pub mod shape;
pub mod side_information;
pub mod tolerance;
