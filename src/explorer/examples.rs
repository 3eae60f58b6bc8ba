//! The scenarios that are built in.

use std::path::Path;

use crate::engine::error::Result;
use crate::files::{built_in, document};
use crate::scenario::{FormatDefaults, Scenario, ScenarioKeys};

pub struct Example {
    pub name: &'static str,
    /// What the example is good for showing, in a few words.
    pub point: &'static str,
    text: &'static str,
}

impl Example {
    pub fn scenario(&self) -> Result<Scenario> {
        document::parse::<ScenarioKeys>(self.text, FormatDefaults::LATEST_FORMAT)?.apply(
            Path::new(built_in::FOLDER),
            FormatDefaults::default(),
            Scenario::from_changes,
        )
    }
}

macro_rules! example {
    ($file:literal, $name:literal, $point:literal) => {
        Example {
            name: $name,
            point: $point,
            text: include_str!(concat!("../../assets/", $file, ".toml")),
        }
    };
}

#[rustfmt::skip]
pub const EXAMPLES: [Example; 10] = [
    example!("example-1", "Example 1", "the paper's own: 2 servers, 4 messages"),
    example!("examples/one-server", "One server", "no other server to cancel against"),
    example!("examples/three-servers", "Three servers", "cover is used twice, so the rate rises"),
    example!("examples/two-combinations", "Two combinations", "L = 2, and the bound is met"),
    example!("examples/side-information", "Side information", "hold two messages, retrieve a third"),
    example!("examples/plain-sum", "A plain sum", "easy to guess, so V is hidden too"),
    example!("examples/hundred-messages", "A hundred messages", "only K - D decides the rate"),
    example!("examples/no-shuffle", "No shuffle", "not private: the audit (a) shows why"),
    example!("wine/wine", "Wine", "a real table, plotted by secret features"),
    example!("genes", "Made-up genes", "a table wide enough to save on"),
];
