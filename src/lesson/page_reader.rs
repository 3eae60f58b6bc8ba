//! The context for reading a lesson's page, which adds line numbers to errors.

use std::ops::Range;
use std::path::Path;

use toml::Spanned;

use super::placeholders::Placeholders;
use super::prose;
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::random::Seed;
use crate::files::document;
use crate::files::read::line_of;
use crate::scenario::FormatDefaults;

pub struct PageReader<'a> {
    pub text: &'a str,
    /// Where the files that a page names are looked for.
    pub folder: &'a Path,
    pub defaults: FormatDefaults,
    pub seed: Option<Seed>,
    pub progress: &'a Progress,
}

impl PageReader<'_> {
    /// Runs `work`, and starts any error from it with the number of the line that `span` is on.
    pub fn at_span<T>(&self, span: Range<usize>, work: impl FnOnce() -> Result<T>) -> Result<T> {
        work().map_err(|error| {
            let message = format!("line {}: {error}", line_of(self.text, span.start));
            error
                .subject()
                .error(document::explained(message, self.text.get(span)))
        })
    }

    /// The author's text at `span`, with its backslashes as they were typed and its placeholders filled.
    pub fn fill(
        &self,
        span: Range<usize>,
        text: &str,
        placeholders: &Placeholders,
    ) -> Result<String> {
        let text = prose::as_typed(text, &self.text[span.clone()]);
        self.at_span(span, || placeholders.fill(&text))
    }

    pub fn read<K, T>(
        &self,
        key: &Option<Spanned<K>>,
        work: impl FnOnce(&K) -> Result<T>,
    ) -> Result<Option<T>> {
        key.as_ref()
            .map(|key| self.at_span(key.span(), || work(key.get_ref())))
            .transpose()
    }
}
