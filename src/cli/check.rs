//! `plt check`: the verdicts on one design, or the marks of many.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use itertools::Itertools;
use serde_json::{Value, json};

use super::console::{self, JSON_FORMAT};
use super::failure::{BAD_INPUT, Outcome};
use crate::design::file::DesignFile;
use crate::design::puzzle::Puzzle;
use crate::design::{evidence, words};
use crate::engine::error::{Result, require};
use crate::engine::judge::contrast::{Contrast, Finding};
use crate::engine::judge::decoding::near_misses;
use crate::engine::judge::judgement::Judgement;
use crate::files::read::unreadable;

/// A design with its verdicts.
struct JudgedDesign {
    file: DesignFile,
    judgement: Judgement,
    /// The puzzle's conditions that the design fails, or `None` if there is no puzzle.
    unmet: Option<Vec<String>>,
}

pub fn check(paths: &[PathBuf], puzzle: Option<&str>, json: bool) -> Outcome<ExitCode> {
    let puzzle = puzzle.map(|name| Puzzle::open(name, Path::new("")));
    let puzzle = puzzle.transpose()?;
    let mark =
        |path: &Path| DesignFile::open(path).map(|file| JudgedDesign::new(file, puzzle.as_ref()));
    let (status, printed) = match paths {
        [path] if !path.is_dir() => {
            let marked = mark(path)?;
            let printed = match json {
                true => console::print_json(&versioned(marked.to_json())),
                false => console::print(&marked.report()),
            };
            (u8::from(!marked.passes()), printed)
        }
        _ => {
            let files: Vec<PathBuf> = paths
                .iter()
                .map(|path| files_in(path))
                .flatten_ok()
                .try_collect()?;
            let marks = files.iter().map(|path| (path.as_path(), mark(path)));
            print_marks(marks, json)
        }
    };
    match printed {
        // A closed pipe does not change the exit status that the marks give.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status.into()),
    }
}

/// The design files that `path` names: the file itself, or the `.toml` files in that folder.
fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let entries: io::Result<Vec<PathBuf>> = path
        .read_dir()
        .and_then(|entries| entries.map_ok(|entry| entry.path()).collect());
    let mut files = entries.map_err(|error| unreadable(path, &error))?;
    files.retain(|file| {
        let hidden = file
            .file_name()
            .unwrap_or_default()
            .as_encoded_bytes()
            .starts_with(b".");
        let is_toml = file
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("toml"));
        is_toml && !hidden && file.is_file()
    });
    require!(
        !files.is_empty(),
        Data,
        "{} holds no .toml file; name a design, or the folder that the designs lie in",
        path.display()
    );
    files.sort();
    Ok(files)
}

fn versioned(mut object: Value) -> Value {
    object["format"] = JSON_FORMAT.into();
    object
}

/// Prints each design's mark, and returns the worst exit status and the outcome of printing. A bad
/// file is marked as bad, and does not stop the others.
fn print_marks<'a>(
    marks: impl Iterator<Item = (&'a Path, Result<JudgedDesign>)>,
    json: bool,
) -> (u8, io::Result<()>) {
    let (mut entries, mut lines, mut statuses) = (Vec::new(), Vec::new(), Vec::new());
    for (path, mark) in marks {
        let (status, mut entry, line) = match mark {
            Ok(marked) => {
                let word = if marked.passes() { "pass" } else { "FAIL" };
                let line = format!("{word}  {}: {}", path.display(), marked.summary());
                (u8::from(!marked.passes()), marked.to_json(), line)
            }
            Err(error) => {
                let entry = json!({ "error": error.to_string() });
                (BAD_INPUT, entry, format!("BAD   {error}"))
            }
        };
        entry["file"] = path.display().to_string().into();
        entry["passed"] = (status == 0).into();
        entries.push(entry);
        lines.push(line);
        statuses.push(status);
    }
    let passed = statuses.iter().filter(|&&status| status == 0).count();
    lines.push(format!("{passed} of {} passed.", statuses.len()));
    let printed = match json {
        true => console::print_json(&versioned(json!({ "designs": entries }))),
        false => console::print(&lines),
    };
    (statuses.into_iter().max().unwrap_or(0), printed)
}

impl JudgedDesign {
    fn new(file: DesignFile, puzzle: Option<&Puzzle>) -> Self {
        let judgement = Judgement::of(&file.design);
        let unmet = puzzle.map(|puzzle| {
            let unmet = puzzle.goal.unmet(&file.design, &judgement);
            unmet.into_iter().map(words::condition).collect()
        });
        Self {
            file,
            judgement,
            unmet,
        }
    }

    fn passes(&self) -> bool {
        self.judgement.is_sound() && self.unmet.as_ref().is_none_or(Vec::is_empty)
    }

    fn to_json(&self) -> Value {
        let verdicts = self.judgement.verdicts();
        let mut object = json!({
            "decodes": verdicts.decodes,
            "private": verdicts.private,
            "leaked_bits": verdicts.leaked_bits,
            "rate": verdicts.rate.map(|rate| rate.to_string()),
            "bound": verdicts.bound.map(|bound| bound.to_string()),
        });
        if let colluding @ 2.. = self.file.design.setup().colluding {
            object["colluding"] = colluding.into();
        }
        if let Some(unmet) = &self.unmet {
            (object["passed"], object["unmet"]) = (self.passes().into(), json!(unmet));
        }
        object
    }

    fn rulings(&self) -> [words::VerdictText; 3] {
        [
            words::decodes(&self.file.design, &self.judgement),
            words::leaks(&self.judgement),
            words::rate(&self.judgement),
        ]
    }

    fn summary(&self) -> String {
        let verdicts = self.rulings().map(|ruling| ruling.headline).join(", ");
        match self.unmet.as_deref() {
            None | Some([]) => verdicts,
            Some(unmet) => format!("{verdicts}; the puzzle needs: {}", unmet.join("; ")),
        }
    }

    fn report(&self) -> Vec<String> {
        let DesignFile { title, design } = &self.file;
        let mut lines: Vec<String> = Vec::from_iter((!title.is_empty()).then(|| title.clone()));
        lines.push(words::setup(design.setup(), true));
        let reasons = [
            self.recipes(),
            self.contrasts(),
            words::rate_reasons(design, &self.judgement),
        ];
        let indented = textwrap::Options::new(79)
            .initial_indent("  ")
            .subsequent_indent("    ");
        for (ruling, reasons) in self.rulings().into_iter().zip(reasons) {
            let heading = format!("{}: {}", ruling.headline.to_uppercase(), ruling.detail);
            lines.extend([String::new(), heading]);
            let wrapped = reasons.iter().flat_map(|it| textwrap::wrap(it, &indented));
            lines.extend(wrapped.map(String::from));
        }
        if let Some(unmet) = &self.unmet {
            let standing = match unmet.is_empty() {
                true => "The puzzle is solved.".into(),
                false => format!("The puzzle still needs: {}.", unmet.join("; ")),
            };
            lines.extend([String::new(), standing]);
        }
        lines
    }

    /// Lines on the symbols that the first failing table cannot decode, or else on how the first
    /// table decodes each symbol.
    fn recipes(&self) -> Vec<String> {
        let design = &self.file.design;
        let index = self.judgement.failing_table().unwrap_or(0);
        let (table, decoding) = (&design.tables()[index], &self.judgement.tables[index]);
        let missing: Vec<_> = decoding.missing().collect();
        let mut lines = vec![format!("{}:", words::table(design, index))];
        for (&symbol, near) in missing
            .iter()
            .zip(near_misses(design.setup(), table, &missing))
        {
            lines.push(evidence::out_of_reach(table, symbol, near.as_ref()));
        }
        for (symbol, recipe) in decoding.symbols.iter().filter(|_| missing.is_empty()) {
            let mix = recipe
                .iter()
                .map(|mix| evidence::mix(design.setup(), table, mix));
            lines.extend(mix.map(|mix| format!("{symbol} = {mix}")));
        }
        lines
    }

    fn contrasts(&self) -> Vec<String> {
        let design = &self.file.design;
        let mut lines = vec![words::privacy_claim(&self.judgement)];
        let leaks = self.judgement.coalitions.iter().zip(&self.judgement.leaks);
        for contrast in
            leaks.filter_map(|(servers, leak)| Contrast::of(design, servers, leak.as_ref()?, 0))
        {
            lines.push(evidence::contrast(design, &contrast));
            if let Finding::Alike(disguise, _) = &contrast.finding {
                lines.extend(evidence::disguise(design.setup(), disguise));
            }
            for (side, &table) in contrast.tables.iter().enumerate() {
                let rows = match &contrast.rows(design, side)[..] {
                    [] => "nothing".into(),
                    rows => rows.iter().map(|(_, row)| row).join(" | "),
                };
                lines.push(format!("  {}: {rows}", words::table(design, table)));
            }
        }
        lines
    }
}
