//! The formats of a handout, and the paper that it is set for.

use super::blocks::Block;
use super::latex::{self, Paper};
use super::markdown;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Markdown,
    Latex,
}

#[derive(Clone, Copy, Debug)]
pub struct PageSetup {
    pub format: Format,
    /// The paper, which only LaTeX has a use for.
    pub paper: Paper,
}

impl From<Format> for PageSetup {
    fn from(format: Format) -> Self {
        let paper = Paper::default();
        Self { format, paper }
    }
}

impl PageSetup {
    pub(super) fn render(self, blocks: &[Block]) -> String {
        match self.format {
            Format::Markdown => markdown::render(blocks),
            Format::Latex => latex::render(blocks, self.paper),
        }
    }

    pub(super) fn extension(self) -> &'static str {
        match self.format {
            Format::Markdown => "md",
            Format::Latex => "tex",
        }
    }
}
