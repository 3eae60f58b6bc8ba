//! The manual: it names every flag, its links lead somewhere, and its tables are whole.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use itertools::Itertools;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap();
    docs.map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain(["README.md", "CHANGELOG.md"].map(|name| root.join(name)))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn help(command: &[&str]) -> String {
    let mut plt = Command::new(env!("CARGO_BIN_EXE_plt"));
    String::from_utf8(plt.args(command).arg("--help").output().unwrap().stdout).unwrap()
}

fn flags(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && it != '-')
        .filter(|word| word.starts_with('-') && word.ends_with(char::is_alphabetic))
}

#[test]
fn every_command_and_each_of_its_flags_is_in_the_docs() {
    let manual = pages().into_iter();
    let manual = manual.filter(|(path, _)| path.parent().unwrap().ends_with("docs"));
    let manual = manual.map(|(_, text)| text).join("\n");
    let top = help(&[]);
    let listed = top.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty());
    let commands = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands = commands.filter(|name| !["", "help"].contains(name));
    let commands = commands.map(|name| vec![name]).collect_vec();
    assert!(commands.contains(&vec!["serve"]) && commands.len() > 9);
    let mut checked = 0;
    for command in commands.into_iter().chain([vec![]]) {
        let name = format!("plt {}", command.concat());
        assert!(manual.contains(&name), "{name}");
        let help = help(&command);
        for line in help.lines().filter(|it| it.trim().starts_with('-')) {
            // The long form, if there is one.
            let forms = line.trim().split("  ").next().unwrap();
            let Some(flag) = flags(forms).take(2).last() else {
                continue;
            };
            assert!(flags(&manual).contains(&flag), "{name}: {flag}");
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

/// The anchor of each heading, as GitHub makes it.
fn anchors(page: &str) -> Vec<String> {
    let (mut anchors, mut words) = (Vec::new(), String::new());
    for event in Parser::new(page) {
        match event {
            Event::Start(Tag::Heading { .. }) => words.clear(),
            Event::Text(text) | Event::Code(text) => words += &text,
            Event::End(TagEnd::Heading(_)) => {
                words.retain(|it| it.is_alphanumeric() || " -_".contains(it));
                anchors.push(words.to_lowercase().replace(' ', "-"));
            }
            _ => {}
        }
    }
    anchors
}

#[test]
fn every_link_and_anchor_resolves() {
    let mut checked = 0;
    for (path, page) in pages() {
        for event in Parser::new_ext(&page, Options::ENABLE_TABLES) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
            else {
                continue;
            };
            if dest_url.starts_with("https://") {
                continue;
            }
            let (file, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let target = match file {
                "" => path.clone(),
                _ => path.with_file_name(file),
            };
            assert!(target.exists(), "{}: {dest_url}", path.display());
            if !anchor.is_empty() {
                let anchors = anchors(&fs::read_to_string(target).unwrap());
                assert!(anchors.contains(&anchor.into()), "{path:?}: {dest_url}");
                checked += 1;
            }
        }
    }
    assert!(checked > 10, "{checked}");
}

/// A Markdown parser would pad or cut a row in silence, so this counts the bars.
#[test]
fn every_row_of_a_table_has_as_many_cells_as_its_head() {
    let bars = |row: &str| row.replace("\\|", "").matches('|').count();
    let mut checked = 0;
    for (path, page) in pages() {
        for (is_table, rows) in &page.lines().chunk_by(|line| line.starts_with('|')) {
            let rows = rows.collect_vec();
            if is_table {
                let is_ruled = rows.get(1).is_some_and(|row| row.starts_with("|---"));
                assert!(is_ruled, "{path:?}: {} heads no table", rows[0]);
                for row in &rows {
                    assert_eq!(bars(row), bars(rows[0]), "{path:?}: {row}");
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 30, "{checked}");
}
