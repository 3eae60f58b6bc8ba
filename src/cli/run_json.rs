//! `plt run --json`. The large lists are written as they are computed.

use serde::{Serialize, Serializer};

use super::console::JSON_FORMAT;
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::exchange::safeguard::Safeguards;
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::export::ResultTable;
use crate::network::link_state::Traffic;
use crate::scenario::Session;
use crate::table::database::labels::{KeptColumn, Texts};

/// Converts indices from 0 into the numbers from 1 that the JSON uses.
pub fn numbers(indices: &[usize]) -> Vec<usize> {
    indices.iter().map(|index| index + 1).collect()
}

#[derive(Serialize)]
pub struct RunJson<'a> {
    format: u32,
    scheme: &'static str,
    servers: usize,
    messages: usize,
    field: u64,
    block_length: usize,
    seed: Option<String>,
    without: &'a Safeguards,
    tolerates: Tolerance,
    silent_servers: Vec<usize>,
    lying_servers: Vec<usize>,
    privacy: String,
    demand: DemandJson,
    #[serde(serialize_with = "messages")]
    database: Option<&'a Database>,
    mismatches: Option<usize>,
    views: Vec<ViewJson<'a>>,
    /// The decoded result, or `None` if too few servers answered or too many lied.
    result: Option<&'a [Vec<Symbol>]>,
    downloaded: usize,
    uploaded: usize,
    download_everything: usize,
    bits: BitsJson,
    rate: String,
    bound: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    side_information: Option<SideJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    table: Option<TableJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<NetworkJson<'a>>,
}

#[derive(Serialize)]
struct NetworkJson<'a> {
    servers: Vec<String>,
    digest: &'a str,
    bytes: Traffic,
}

#[derive(Serialize)]
struct BitsJson {
    uploaded: u64,
    downloaded: u64,
    download_everything: u64,
    /// The table's own size, with each column at the bits that its largest number needs.
    #[serde(skip_serializing_if = "Option::is_none")]
    table: Option<u64>,
}

#[derive(Serialize)]
struct DemandJson {
    support: Vec<usize>,
    coefficients: Vec<Vec<Symbol>>,
    grs_form: bool,
    mds: Option<bool>,
}

#[derive(Serialize)]
struct ViewJson<'a> {
    #[serde(flatten)]
    query: &'a Query,
    #[serde(rename = "Q")]
    vectors: Option<Vec<Vec<Symbol>>>,
    beta: Option<Vec<Vec<Symbol>>>,
    #[serde(serialize_with = "blocks")]
    answers: (&'a Answer, usize),
}

#[derive(Serialize)]
struct SideJson<'a> {
    want: Vec<usize>,
    have: Vec<usize>,
    messages: &'a [Vec<Symbol>],
}

#[derive(Serialize)]
struct TableJson<'a> {
    names: &'a [String],
    outputs: &'a [String],
    largest_error: f64,
    missing: usize,
    #[serde(serialize_with = "decimals")]
    values: ResultTable<'a>,
    limbs: usize,
    scales: Vec<u32>,
    kept: Vec<KeptJson<'a>>,
}

#[derive(Serialize)]
struct KeptJson<'a> {
    name: &'a str,
    cells: &'a Texts,
}

fn kept(column: &KeptColumn) -> KeptJson<'_> {
    KeptJson {
        name: &column.name,
        cells: &column.cells,
    }
}

fn messages<S: Serializer>(database: &Option<&Database>, serializer: S) -> Result<S::Ok, S::Error> {
    let Some(database) = database else {
        return serializer.serialize_none();
    };
    serializer.collect_seq((0..database.messages()).map(|message| database.message(message)))
}

fn blocks<S: Serializer>(
    &(answer, blocks): &(&Answer, usize),
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq((0..blocks).map(|block| answer.block(block)))
}

fn decimals<S: Serializer>(table: &ResultTable, serializer: S) -> Result<S::Ok, S::Error> {
    let column = |column: usize| {
        (0..table.length())
            .map(|at| table.cell(column, at))
            .collect::<Vec<Option<String>>>()
    };
    serializer.collect_seq((0..table.headers().len()).map(column))
}

impl<'a> RunJson<'a> {
    pub fn new(session: &'a Session) -> Self {
        let walk = &session.walk;
        let (setting, run, demand) = (walk.setting(), &walk.run, walk.run.user().demand());
        let blocks = run.length().div_ceil(setting.block_length);
        let (cost, has_result, silent) = (walk.cost(), run.failure.is_none(), run.silent());
        let views = run.user().queries().zip(run.answers());
        Self {
            format: JSON_FORMAT,
            scheme: setting.about().name,
            servers: setting.shape.servers(),
            messages: setting.shape.messages(),
            field: setting.field.modulus(),
            block_length: setting.block_length,
            seed: session.scenario.seed.map(|seed| seed.to_string()),
            without: &setting.without,
            tolerates: setting.shape.tolerance(),
            silent_servers: numbers(&run.silent()),
            lying_servers: numbers(&run.lying),
            privacy: walk.privacy().join(" "),
            demand: DemandJson {
                support: numbers(demand.support()),
                coefficients: demand.coefficients(),
                grs_form: walk.is_grs_form(),
                mds: walk.is_mds,
            },
            database: run.database(),
            mismatches: run.mismatches().filter(|_| has_result),
            views: views
                .enumerate()
                .map(|(server, (query, answer))| ViewJson {
                    query,
                    vectors: query.functions.vectors().map(Matrix::to_rows),
                    beta: query.functions.beta().map(Matrix::to_rows),
                    answers: (answer, if silent.contains(&server) { 0 } else { blocks }),
                })
                .collect(),
            result: has_result.then(|| run.result()),
            downloaded: run.downloaded(),
            uploaded: run.uploaded(),
            download_everything: run.everything(),
            bits: BitsJson {
                uploaded: cost.up,
                downloaded: cost.down,
                download_everything: cost.everything,
                table: walk.labels.table_bits,
            },
            rate: run.rate().to_string(),
            bound: walk.bound.rate.to_string(),
            side_information: walk
                .solution
                .as_ref()
                .filter(|_| has_result)
                .map(|solution| SideJson {
                    want: numbers(&solution.wanted),
                    have: numbers(&solution.held),
                    messages: &solution.messages,
                }),
            table: session
                .catalogue()
                .filter(|_| has_result)
                .map(|catalogue| TableJson {
                    names: &walk.labels.names.0,
                    outputs: &walk.labels.outputs,
                    largest_error: walk.labels.error,
                    missing: session.missing(),
                    values: ResultTable(walk),
                    limbs: catalogue.limbs,
                    scales: catalogue.columns.iter().map(|it| it.scale).collect(),
                    kept: walk.labels.kept.iter().map(kept).collect(),
                }),
            network: session
                .connection()
                .zip(walk.links.as_ref())
                .map(|(connection, links)| NetworkJson {
                    servers: links.links().into_iter().map(|link| link.place).collect(),
                    digest: &connection.group.info().digest,
                    bytes: links.traffic(),
                }),
        }
    }
}
