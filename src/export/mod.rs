//! A run as a file: a handout in Markdown or LaTeX, or the result as CSV.

mod blocks;
mod exchange;
mod format;
mod handout;
mod latex;
mod markdown;
mod pictures;
mod result;

pub mod class_set;
use self::blocks::Block;
pub use self::format::Format;
use self::handout::Part;
pub use self::handout::check_size;
pub use self::result::ResultTable;
use crate::engine::error::Result;
use crate::scenario::Session;

pub fn handout(session: &Session, format: Format, worksheet: bool) -> Result<String> {
    let title = session
        .scenario
        .title
        .as_deref()
        .unwrap_or("Private linear transformation");
    let titled = |title: String, part: Part| {
        Ok([vec![Block::Title(title)], handout::blocks(session, part)?].concat())
    };
    let parts: Result<Vec<Vec<Block>>> = match worksheet {
        true => [
            titled(format!("{title}: worksheet"), Part::Sheet),
            Ok(vec![Block::NewPage]),
            titled("Answer key".into(), Part::Key),
        ]
        .into_iter()
        .collect(),
        false => titled(title.into(), Part::Handout).map(|blocks| vec![blocks]),
    };
    Ok(format.render(&parts?.concat()))
}
