//! Formulas as values. Text, LaTeX and Markdown are three ways to print their tokens.

mod name;
mod token;
mod tree;

pub use self::name::{Letter, Name, NameRole};
pub use self::token::{NO_BREAK, Token};
pub(crate) use self::tree::phrase;
pub use self::tree::{Bracket, Formula, Separator};
