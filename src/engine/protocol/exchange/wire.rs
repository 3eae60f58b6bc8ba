//! A query in serialised form: plain lists that anyone can evaluate.

use std::sync::Arc;

use itertools::Itertools;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::layout::{Layout, Term};
use super::query::{Functions, Query, SignedPosition, Slots};
use crate::engine::algebra::{Field, Matrix, Symbol};
use crate::engine::error::{Result, require};
use crate::engine::protocol::limits::MAX_BLOCK;

struct FunctionList<'a>(&'a Query);
struct RowList<'a>(&'a Query);

impl Serialize for FunctionList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Query {
            field, functions, ..
        } = self.0;
        serializer.collect_seq(
            (0..functions.count()).map(|function| functions.coefficients(*field, function)),
        )
    }
}

impl Serialize for RowList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.spelled_rows().map(|mut row| {
            for (function, position, _) in &mut row {
                (*function, *position) = (*function + 1, *position + 1);
            }
            row
        }))
    }
}

impl Serialize for Query {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut query = serializer.serialize_struct("Query", 4)?;
        query.serialize_field("field", &self.field.modulus())?;
        query.serialize_field("block_length", &self.block_length)?;
        query.serialize_field("functions", &FunctionList(self))?;
        query.serialize_field("rows", &RowList(self))?;
        query.end()
    }
}

#[derive(Deserialize)]
#[serde(rename = "Query")]
struct Received {
    field: u64,
    block_length: usize,
    functions: Vec<Vec<Symbol>>,
    rows: Vec<Vec<(usize, usize, Symbol)>>,
}

impl Received {
    fn check(self) -> Result<Query> {
        let Self {
            block_length,
            functions,
            rows,
            ..
        } = self;
        let field = Field::new(self.field)?;
        require!(
            (1..=MAX_BLOCK).contains(&block_length),
            Exchange,
            "a query's block must have 1 to {MAX_BLOCK} symbols"
        );
        require!(
            functions
                .iter()
                .all(|function| function.len() == functions[0].len()
                    && function.iter().all(|&entry| entry < field.modulus())),
            Exchange,
            "a query's functions must be equally long lists of symbols below q"
        );
        let in_range = |&(function, position, coefficient): &(usize, usize, Symbol)| {
            (1..=functions.len()).contains(&function)
                && (1..=block_length).contains(&position)
                && coefficient < field.modulus()
        };
        require!(
            rows.iter().flatten().all(in_range),
            Exchange,
            "a query's term names a function, position or symbol out of range"
        );
        // A slot is its position, unless listing the whole block would dwarf the query.
        let mentioned = rows.iter().flatten().map(|&(_, position, _)| position - 1);
        let is_sparse = 64 * mentioned.clone().count() < block_length;
        let positions: Vec<usize> = match is_sparse {
            true => mentioned.sorted().dedup().collect(),
            false => (0..block_length).collect(),
        };
        let slots = positions
            .iter()
            .map(|&position| SignedPosition::new(field, position, 1));
        let slots = Slots::Positions(slots.collect());
        let layout = Layout::new([rows.len()], Vec::new(), move |row, terms| {
            terms.extend(
                rows[row]
                    .iter()
                    .map(|&(function, position, coefficient)| Term {
                        function: function - 1,
                        slot: match is_sparse {
                            true => positions.partition_point(|&it| it < position - 1),
                            false => position - 1,
                        },
                        coefficient: coefficient as i64,
                    }),
            );
        });
        Ok(Query {
            field,
            block_length,
            functions: Arc::new(Functions::SuperMessages(Matrix::from_rows(functions))),
            slots,
            layout: Arc::new(layout),
        })
    }
}

impl<'de> Deserialize<'de> for Query {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Received::deserialize(deserializer)?
            .check()
            .map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_malformed_query_is_refused_with_its_cause() {
        let sound = json!({ "field": 5, "block_length": 2, "functions": [[1, 0], [0, 4]], "rows": [[[2, 2, 4]]] });
        assert_eq!(Query::deserialize(&sound).unwrap().row_count(), 1);
        for (field, value, cause) in [
            ("field", json!(6), "not prime"),
            ("field", json!(u64::MAX), "too large"),
            ("block_length", json!(0), "block must have 1 to"),
            ("block_length", json!(MAX_BLOCK + 1), "block must have 1 to"),
            ("functions", json!([[1, 0], [1]]), "equally long"),
            ("functions", json!([[1, 0], [0, 5]]), "below q"),
            ("functions", json!([]), "out of range"),
            ("rows", json!([[[0, 1, 1]]]), "out of range"),
            ("rows", json!([[[3, 1, 1]]]), "out of range"),
            ("rows", json!([[[1, 0, 1]]]), "out of range"),
            ("rows", json!([[[1, 3, 1]]]), "out of range"),
            ("rows", json!([[[1, 1, 5]]]), "out of range"),
            ("rows", json!([[[1, 1, -1]]]), "invalid value"),
            ("rows", json!([[[1, 1]]]), "invalid length"),
        ] {
            let mut query = sound.clone();
            query[field] = value;
            let refusal = Query::deserialize(&query).err().unwrap().to_string();
            assert!(refusal.contains(cause), "{query}: {refusal}");
        }
    }
}
