//! The keys of a lesson file. `docs/lessons.md` describes them.

use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use crate::design::file::DesignKeys;
use crate::scenario::ScenarioKeys;
use crate::text::charset::quoted;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LessonKeys {
    pub format: Option<u32>,
    pub title: String,
    pub page: Vec<Spanned<PageKeys>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PageKeys {
    pub text: Spanned<String>,
    #[serde(default)]
    pub optional: bool,
    pub scenario_file: Option<Spanned<PathBuf>>,
    pub scenario: Option<Spanned<ScenarioKeys>>,
    pub at: Option<Spanned<String>>,
    pub server: Option<Spanned<usize>>,
    #[serde(default)]
    pub screen: ScreenKey,
    #[serde(default)]
    pub zoom: bool,
    pub strike: Option<Spanned<String>>,
    pub observers: Option<Spanned<Vec<usize>>>,
    #[serde(default)]
    pub knows_coefficients: bool,
    pub expects_small: Option<bool>,
    pub runs: Option<usize>,
    pub safeguard: Option<Spanned<String>>,
    pub candidate: Option<Spanned<Vec<usize>>>,
    pub known_member: Option<Spanned<usize>>,
    pub predict: Option<Spanned<bool>>,
    pub ask: Option<Spanned<String>>,
    pub answer: Option<Spanned<toml::Value>>,
    pub why: Option<Spanned<String>>,
    pub hint: Option<Spanned<String>>,
    #[serde(default)]
    pub fraction: bool,
    #[serde(default)]
    pub mod_q: bool,
    pub options: Option<Spanned<Vec<String>>>,
    pub correct: Option<Spanned<usize>>,
    #[serde(default)]
    pub keep_order: bool,
    pub cancel: Option<Spanned<[usize; 2]>>,
    pub build_q: Option<Spanned<String>>,
    pub build_twin: Option<Spanned<Vec<usize>>>,
    pub leak: Option<Spanned<bool>>,
    pub design: Option<Spanned<DesignKeys>>,
    pub design_file: Option<Spanned<PathBuf>>,
    pub puzzle: Option<Spanned<String>>,
}

impl PageKeys {
    pub fn asks(&self) -> bool {
        let is_set = |key: &Option<Spanned<bool>>| key.as_ref().is_some_and(|it| *it.get_ref());
        let builds = self.build_q.is_some() || self.build_twin.is_some();
        let is_worded = self.ask.is_some() || self.cancel.is_some() || builds;
        is_worded || is_set(&self.predict) || is_set(&self.leak)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub enum ScreenKey {
    #[default]
    Steps,
    Sent,
    Rule,
    Database,
    Audit,
    Members,
    Witness,
    Capacity,
    CapacityMap,
    Picture,
}

impl TryFrom<String> for ScreenKey {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Ok(match name.trim().to_ascii_lowercase().as_str() {
            "steps" => Self::Steps,
            "sent" => Self::Sent,
            "rule" => Self::Rule,
            "database" => Self::Database,
            "audit" => Self::Audit,
            "members" => Self::Members,
            "witness" => Self::Witness,
            "capacity" => Self::Capacity,
            "capacity-map" => Self::CapacityMap,
            "picture" => Self::Picture,
            _ => {
                let known = "steps, sent, rule, database, picture, audit, members, witness, capacity or capacity-map";
                return Err(format!(
                    "no screen is called {}; use {known}",
                    quoted(&name)
                ));
            }
        })
    }
}
