//! The map of the paper: each of its results in a line, with a page that shows it.

use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::keys::PageKeys;
use super::page::Page;
use super::page_reader::PageReader;
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::random::Seed;
use crate::files::document;
use crate::scenario::FormatDefaults;

const MAP: &str = include_str!("../../assets/paper.toml");

#[derive(Deserialize)]
struct MapKeys {
    paper_result: Vec<PaperResult>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PaperResult {
    /// The paper's own name for the result, such as `Theorem 1`.
    pub title: String,
    pub gist: String,
    /// The name to open the result by, where a lesson already has the one made from its title.
    name: Option<String>,
    page: Spanned<PageKeys>,
}

/// The results on the map, in the paper's order.
pub fn paper_results() -> Vec<PaperResult> {
    let keys = document::parse::<MapKeys>(MAP, FormatDefaults::LATEST_FORMAT);
    keys.expect("the tests open the map").paper_result
}

impl PaperResult {
    /// The name by which `plt lesson` opens the result, such as `theorem-1`.
    pub fn name(&self) -> String {
        let spelled = || self.title.to_ascii_lowercase().replace(' ', "-");
        self.name.clone().unwrap_or_else(spelled)
    }

    pub(super) fn into_page(self, seed: Option<Seed>, progress: &Progress) -> Result<Page> {
        let defaults = FormatDefaults::of_format(Some(FormatDefaults::LATEST_FORMAT));
        PageReader {
            text: MAP,
            folder: Path::new(""),
            defaults,
            seed,
            progress,
        }
        .page(self.page, &[])
    }
}
