//! Each scheme, told to the user.

pub mod grs;
pub mod modified_grs;
