//! A run as a file: a handout in Markdown or LaTeX, or the result as CSV.

mod blocks;
mod exchange;
mod handout;
mod latex;
mod markdown;
mod pictures;
mod result;

pub use self::handout::check_size;
pub use self::result::ResultTable;
use crate::error::Result;
use crate::scenario::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Markdown,
    Latex,
}

pub fn handout(session: &Session, format: Format, worksheet: bool) -> Result<String> {
    let blocks = handout::blocks(session, worksheet)?;
    Ok(match format {
        Format::Markdown => markdown::render(&blocks),
        Format::Latex => latex::render(&blocks),
    })
}
