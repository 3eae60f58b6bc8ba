//! The words and units that a table brings to a run.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::readout::Readout;
use super::weight_check::GivenOutput;
use crate::engine::protocol::problem::database::Names;

#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub names: Names,
    /// The name of each output of a table's result, or its formula as it was typed if it has none.
    pub outputs: Vec<String>,
    /// The most by which rounded weights can move a number of the result. 0 if it is exact.
    pub error: f64,
    /// How to read each output from the result, as decimals. Empty if the result is plain symbols.
    pub readouts: Vec<Readout>,
    /// Each output's weights as their file gives them, to check the result by. Empty if typed.
    pub given: Arc<[GivenOutput]>,
    /// The table's own size in bits, or `None` if the messages are plain symbols.
    pub table_bits: Option<u64>,
    /// The columns that are copied to the output.
    pub kept: Arc<[KeptColumn]>,
    /// What the user should know about how the demand was read.
    pub notices: Vec<String>,
}

impl Labels {
    /// How many positions one number takes.
    pub fn limbs(&self) -> usize {
        self.readouts.first().map_or(1, Readout::limbs)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeptColumn {
    pub name: String,
    /// The column's place among all the file's columns, from 1.
    pub place: usize,
    pub cells: Texts,
}

/// Many short texts in one buffer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
    }

    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[index]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }
}

impl Serialize for Texts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Texts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut texts = Self::default();
        for text in Vec::<String>::deserialize(deserializer)? {
            texts.push(&text);
        }
        Ok(texts)
    }
}
