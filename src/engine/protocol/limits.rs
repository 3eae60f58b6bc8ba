//! The size limits.

pub const MAX_SERVERS: usize = 1024;
pub const MAX_MESSAGES: usize = 10_000;
pub const MAX_BLOCK: usize = 1 << 20;
/// The longest block for the schemes that invert a block × block matrix.
pub const MAX_MATRIX_BLOCK: usize = 1024;
/// The longest block at which `auto` chooses a scheme that inverts a block × block matrix.
pub const MAX_AUTO_MATRIX_BLOCK: usize = 256;
/// The most entries in V.
pub const MAX_COEFFICIENTS: usize = 1 << 22;
/// The most symbols in the database, padding included.
pub const MAX_DATABASE: usize = 1 << 26;
/// The most symbols in all answers together.
pub const MAX_DOWNLOAD: usize = 1 << 27;
pub const MAX_ROWS: usize = 1 << 22;
pub const MAX_UPLOAD: usize = 1 << 25;
pub const MAX_WORK: f64 = (1u64 << 32) as f64;
