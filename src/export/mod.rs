//! A run as a file: a handout in Markdown or LaTeX, or the result as CSV.

mod blocks;
mod columns;
mod exchange;
mod format;
mod handout;
mod latex;
mod markdown;
mod marking;
mod pictures;
mod result;
mod worksheet;

pub mod class_set;
use self::blocks::Block;
pub use self::format::{Format, PageSetup};
pub use self::handout::check_size;
pub use self::latex::Paper;
pub use self::result::ResultTable;
use self::worksheet::Worksheet;
use crate::engine::error::Result;
use crate::scenario::Session;

pub fn handout(session: &Session, setup: PageSetup, worksheet: bool) -> Result<String> {
    let title = session
        .scenario
        .title
        .as_deref()
        .unwrap_or("Private linear transformation");
    let parts: Vec<Vec<Block>> = if worksheet {
        let worksheet = Worksheet::new(&session.walk)?;
        let key = worksheet.key();
        vec![
            vec![Block::Title(format!("{title}: worksheet"))],
            worksheet.sheet,
            vec![Block::NewLeaf, Block::Title("Answer key".into())],
            key,
        ]
    } else {
        vec![
            vec![Block::Title(title.into())],
            handout::blocks(&session.walk)?,
        ]
    };
    Ok(setup.render(&parts.concat()))
}
