//! Scenarios as TOML. `docs/files.md` describes the format.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::defaults::FormatDefaults;
use super::definition::{Changes, DemandSpec, Scenario};
use super::faults::Faults;
use super::secrets::SeedBinding;
use crate::engine::error::{Result, Subject, require};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::safeguard::Safeguards;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::protocol::random::Seed;
use crate::engine::schemes::selection::AUTO;
use crate::files::read::MEBIBYTE;
use crate::files::{document, errors};
use crate::network::address::Code;
use crate::table::{TableFile, UnnamedColumn, WeightsSource};

const MAX_BYTES: u64 = 16 * MEBIBYTE;

/// The keys of a scenario file. A lesson's page takes the same ones.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScenarioKeys {
    format: Option<u32>,
    title: Option<String>,
    servers: Option<usize>,
    colluding: Option<usize>,
    silent: Option<usize>,
    lying: Option<usize>,
    mute: Option<BTreeSet<usize>>,
    corrupt: Option<BTreeSet<usize>>,
    messages: Option<usize>,
    field: Option<u64>,
    demand: Option<DemandRows>,
    weights: Option<PathBuf>,
    #[serde(rename = "use")]
    outputs: Option<Vec<String>>,
    #[serde(default, deserialize_with = "document::name")]
    scheme: Option<String>,
    hide_coefficients: Option<bool>,
    without: Option<Safeguards>,
    seed: Option<SeedValue>,
    sending_key: Option<String>,
    fingerprints: Option<Vec<Code>>,
    random_demand: Option<RandomDemand>,
    side_information: Option<SideKeys>,
    data: Option<TableFile>,
    pinned: Option<Pinned>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a demand such as [\"2X1 + X2\"]")]
enum DemandRows {
    One(String),
    Several(Vec<String>),
}

/// A seed as a file spells it. TOML's integers end at 2^63 − 1, so other seeds are text.
#[derive(Debug, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a seed: a whole number, or 64 hexadecimal digits in quotes"
)]
enum SeedValue {
    Number(u64),
    Text(String),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RandomDemand {
    support: usize,
    combinations: Option<usize>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SideKeys {
    want: Vec<usize>,
    #[serde(default)]
    have: Vec<usize>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Pinned {
    points: Option<Vec<u64>>,
    masks: Option<Vec<u64>>,
    scales: Option<Vec<u64>>,
    shuffles: Option<Vec<Vec<u32>>>,
    signs: Option<Vec<i8>>,
    matrices: Option<Vec<Vec<Vec<u64>>>>,
    parts: Option<Vec<Vec<usize>>>,
    database: Option<Vec<Vec<u64>>>,
}

impl ScenarioKeys {
    fn whole(self, folder: &Path) -> Result<Scenario> {
        let defaults = FormatDefaults::of_format(self.format);
        self.apply(folder, defaults, whole)
    }

    /// The scenario that `build` makes from these keys, with their title and pins. A table's path
    /// is relative to `folder`.
    pub fn apply(
        self,
        folder: &Path,
        defaults: FormatDefaults,
        build: impl FnOnce(Changes) -> Result<Scenario>,
    ) -> Result<Scenario> {
        require!(
            defaults > FormatDefaults::First || self.hide_coefficients.is_none(),
            Scheme,
            "hide_coefficients came with format 2; write format = 2"
        );
        require!(
            defaults > FormatDefaults::First
                || !self.data.as_ref().is_some_and(TableFile::needs_format_2),
            Data,
            "delimiter, missing, keep and round came with format 2; write format = 2"
        );
        require!(
            self.outputs.is_none() || (self.weights.is_some() && defaults == FormatDefaults::Third),
            Demand,
            "use picks outputs of a file of weights; it needs the key weights, and format = 5"
        );
        let implied = self
            .format
            .is_none_or(|format| format < 3)
            .then_some(UnnamedColumn::First);
        let typed = self.demand.map(|rows| match rows {
            DemandRows::One(row) => DemandSpec::Typed(vec![row]),
            DemandRows::Several(rows) => DemandSpec::Typed(rows),
        });
        let random = self.random_demand.map(|it| DemandSpec::Random {
            support: it.support,
            combinations: it.combinations.unwrap_or(1),
        });
        let side = self.side_information.map(|it| DemandSpec::SideInformation {
            wanted: it.want,
            held: it.have,
        });
        let weights = self.weights.map(|file| {
            DemandSpec::Weights(WeightsSource {
                file: folder.join(file),
                outputs: self.outputs.unwrap_or_default(),
            })
        });
        let want = [typed, weights, random, side]
            .into_iter()
            .flatten()
            .at_most_one()
            .map_err(|_| {
                Subject::Demand.error(
                    "it has more than one of demand, weights, random_demand and side_information; keep one",
                )
            })?;
        let seed = self.seed.map(|seed| match seed {
            SeedValue::Number(number) => Ok(Seed::from(number)),
            SeedValue::Text(text) => text.parse(),
        });
        let mut scenario = build(Changes {
            servers: self.servers,
            colluding: self.colluding,
            silent: self.silent,
            lying: self.lying,
            mute: self.mute,
            corrupt: self.corrupt,
            messages: self.messages,
            field: self.field,
            want,
            scheme: self.scheme,
            hide_coefficients: self.hide_coefficients,
            without: self.without,
            seed: seed.transpose()?,
            data: self.data.map(|source| TableFile {
                file: folder.join(&source.file),
                unnamed: source.unnamed.or(implied),
                ..source
            }),
        })?;
        scenario.title = self.title.or(scenario.title);
        let sending = self.sending_key.as_deref().map(sending_key).transpose()?;
        let servers = self.fingerprints.filter(|codes| !codes.is_empty());
        require!(
            sending.is_none() || servers.is_none(),
            Randomness,
            "it has both sending_key and fingerprints; keep the one that plt saved"
        );
        scenario.binding = sending
            .or(servers.map(SeedBinding::Servers))
            .or(scenario.binding);
        scenario.defaults = scenario.defaults_from(defaults);
        if let Some(Pinned {
            points,
            masks,
            scales,
            shuffles,
            signs,
            matrices,
            parts,
            database,
        }) = self.pinned
        {
            scenario.pins = Pins {
                points,
                masks,
                scales,
                shuffles,
                signs,
                matrices,
                parts,
            };
            scenario.database = database;
        }
        Ok(scenario)
    }
}

fn sending_key(text: &str) -> Result<SeedBinding> {
    let key = text.parse().ok().filter(|_| text.len() == 64);
    key.map(SeedBinding::Sending).ok_or_else(|| {
        Subject::Randomness.error("sending_key is not 64 hexadecimal digits; restore or remove it")
    })
}

/// Builds a scenario from a file's keys alone. A file takes nothing from Example 1.
fn whole(mut changes: Changes) -> Result<Scenario> {
    require!(
        changes.messages.is_some() || changes.data.is_some(),
        Messages,
        "it has no K; add a line such as messages = 4"
    );
    let no_servers = || Subject::Servers.error("it has no N; add a line such as servers = 2");
    let no_demand =
        || Subject::Demand.error("it has no demand; add a line such as demand = [\"X1 + X2\"]");
    let defaults = Scenario {
        defaults: FormatDefaults::default(),
        title: None,
        servers: changes.servers.ok_or_else(no_servers)?,
        tolerance: Tolerance::NONE,
        faults: Faults::default(),
        messages: None,
        field: None,
        want: changes.want.take().ok_or_else(no_demand)?,
        scheme: AUTO.into(),
        hide_coefficients: false,
        without: Safeguards::default(),
        seed: None,
        binding: None,
        data: None,
        pins: Pins::default(),
        database: None,
    };
    Ok(defaults.with(changes))
}

pub(super) fn parse(text: &str) -> Result<Scenario> {
    document::parse::<ScenarioKeys>(text, FormatDefaults::LATEST_FORMAT)?.whole(Path::new(""))
}

pub fn load(path: &Path) -> Result<Scenario> {
    let is_table = path.extension().is_some_and(|extension| {
        ["csv", "tsv"]
            .iter()
            .any(|it| extension.eq_ignore_ascii_case(it))
    });
    require!(
        !is_table,
        Data,
        "{} is a table, not a scenario; pass it with --data",
        path.display()
    );
    let text = document::read(path, MAX_BYTES)?;
    let folder = path.parent().unwrap_or(Path::new(""));
    document::parse::<ScenarioKeys>(&text, FormatDefaults::LATEST_FORMAT)
        .and_then(|keys| keys.whole(folder))
        .map_err(|error| errors::about(path, error))
}

/// The scenario as the text of a TOML file that will be saved in `folder`.
pub fn to_toml(scenario: &Scenario, folder: &Path) -> Result<String> {
    let Scenario {
        defaults,
        hide_coefficients,
        title,
        servers,
        tolerance,
        faults,
        messages,
        field,
        want,
        scheme,
        without,
        seed,
        binding,
        data,
        pins,
        database,
    } = scenario.clone();
    let (sending_key, fingerprints) =
        match binding.filter(|_| seed.and_then(Seed::number).is_none()) {
            Some(SeedBinding::Sending(key)) => (Some(key.to_string()), None),
            Some(SeedBinding::Servers(codes)) => (None, Some(codes)),
            None => (None, None),
        };
    let Pins {
        points,
        masks,
        scales,
        shuffles,
        signs,
        matrices,
        parts,
    } = pins;
    require!(
        !data.as_ref().is_some_and(TableFile::is_standard_input),
        Data,
        "a scenario cannot hold a table from standard input; save the table in a file, and open that"
    );
    let has_faults =
        (tolerance != Tolerance::NONE || !faults.is_empty()) && defaults > FormatDefaults::First;
    let reads_table = data.is_some()
        || scenario.weights().is_some()
        || sending_key.is_some()
        || fingerprints.is_some();
    // The oldest format that has these keys, so that an older plt can open the file.
    let format: u32 = match () {
        () if defaults == FormatDefaults::Third
            && (reads_table || scenario.names_newer_scheme()) =>
        {
            5
        }
        () if sending_key.is_some() || want.needs_format_4() => 4,
        () if fingerprints.is_some() || has_faults => 3,
        () if data.as_ref().is_some_and(TableFile::needs_format_3) => 3,
        () if defaults > FormatDefaults::First => 2,
        () => 1,
    };
    let relocated = |file: PathBuf| {
        let file = file.canonicalize().unwrap_or(file);
        let beside = folder
            .canonicalize()
            .ok()
            .and_then(|folder| Some(file.strip_prefix(folder).ok()?.to_path_buf()));
        beside.unwrap_or(file)
    };
    let mut keys = ScenarioKeys {
        format: Some(format),
        sending_key,
        fingerprints,
        title,
        servers: Some(servers),
        colluding: Some(tolerance.colluding).filter(|&it| it != 1),
        silent: Some(tolerance.silent).filter(|&it| it > 0),
        lying: Some(tolerance.lying).filter(|&it| it > 0),
        mute: Some(faults.mute).filter(|it| !it.is_empty()),
        corrupt: Some(faults.corrupt).filter(|it| !it.is_empty()),
        messages,
        field,
        scheme: Some(scheme),
        hide_coefficients: hide_coefficients.then_some(true),
        without: Some(without).filter(|without| !without.is_empty()),
        seed: seed.map(|seed| {
            match seed
                .number()
                .filter(|&number| i64::try_from(number).is_ok())
            {
                Some(number) => SeedValue::Number(number),
                None => SeedValue::Text(seed.to_string()),
            }
        }),
        data: data.map(|source| TableFile {
            file: relocated(source.file),
            unnamed: source.unnamed.filter(|_| format >= 3),
            ..source
        }),
        pinned: Some(Pinned {
            points,
            masks,
            scales,
            shuffles,
            signs,
            matrices,
            parts,
            database,
        })
        .filter(|it| *it != Pinned::default()),
        ..ScenarioKeys::default()
    };
    match want {
        DemandSpec::Typed(rows) => keys.demand = Some(DemandRows::Several(rows)),
        DemandSpec::Weights(WeightsSource { file, outputs }) => {
            keys.weights = Some(relocated(file));
            keys.outputs = Some(outputs).filter(|outputs| !outputs.is_empty());
        }
        DemandSpec::Random {
            support,
            combinations,
        } => {
            keys.random_demand = Some(RandomDemand {
                support,
                combinations: Some(combinations),
            })
        }
        DemandSpec::SideInformation { wanted, held } => {
            keys.side_information = Some(SideKeys {
                want: wanted,
                have: held,
            })
        }
    }
    toml::to_string(&keys)
        .map_err(|error| Subject::Data.error(format!("cannot write the scenario: {error}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_unnamed_column_is_saved_in_a_format_that_knows_it() {
        for (column, format) in [("first", "format = 2"), ("last", "format = 3")] {
            let keys = "format = 3\nservers = 2\ndemand = 'a'\n[data]\nfile = 'in.csv'";
            let scenario = parse(&format!("{keys}\nunnamed = '{column}'")).unwrap();
            let saved = to_toml(&scenario, Path::new("")).unwrap();
            assert!(saved.contains(format), "{saved}");
            assert_eq!(parse(&saved).unwrap(), scenario);
        }
    }
}
