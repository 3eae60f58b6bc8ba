//! The formats of a handout.

use super::blocks::Block;
use super::{latex, markdown};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Markdown,
    Latex,
}

impl Format {
    pub(super) fn render(self, blocks: &[Block]) -> String {
        match self {
            Self::Markdown => markdown::render(blocks),
            Self::Latex => latex::render(blocks),
        }
    }

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Markdown => "md",
            Self::Latex => "tex",
        }
    }
}
