//! Finds the columns that a user names.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::catalogue::{Catalogue, Column};
use crate::engine::error::{Result, refuse, require};
use crate::engine::protocol::problem::demand_text::{self, Mention};
use crate::engine::wording::list;
use crate::table::reading::header::Heading;
use crate::text::charset::{Charset, quoted};

/// A name without its letter case, spacing and choice of Unicode form.
pub fn folded(name: &str) -> String {
    let plain = name.nfkc().collect::<String>().to_lowercase();
    plain.split_whitespace().join(" ")
}

/// Whether an error shows the text whole and unchanged, so that it can be typed back.
fn is_typeable(text: &str) -> bool {
    text.chars().count() <= 40 && Charset::Unicode.show(text) == text
}

/// The text as one word of a shell's command line, or `None` if it cannot be typed back.
pub fn shell_word(text: &str) -> Option<String> {
    let is_safe = |next: char| next.is_alphanumeric() || "-_.,/+:".contains(next);
    is_typeable(text).then(|| match text.chars().all(is_safe) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', "'\\''")),
    })
}

/// Each column's names, in the order of search: its header, its folded header, its folded aliases.
struct Index<'a>(Vec<(Option<&'a str>, Option<String>, Vec<String>)>);

impl<'a> Index<'a> {
    fn new(headings: impl Iterator<Item = (&'a Option<String>, &'a Vec<String>)>) -> Self {
        let entry = |(name, aliases): (&'a Option<String>, &'a Vec<String>)| {
            // A header may be written as a comment, or in single quotes.
            let bare = name.as_deref().and_then(|name| {
                let unquoted = || name.strip_prefix('\'')?.strip_suffix('\'');
                name.strip_prefix('#').or_else(unquoted)
            });
            let aliases = aliases.iter().map(String::as_str).chain(bare).map(folded);
            (
                name.as_deref(),
                name.as_deref().map(folded),
                aliases.collect(),
            )
        };
        Self(headings.map(entry).collect())
    }

    fn matches(&self, name: &str) -> Vec<usize> {
        let (entries, wanted) = (|| self.0.iter(), folded(name));
        let mut found: Vec<usize> = entries().positions(|it| it.0 == Some(name)).collect();
        if found.is_empty() {
            found.extend(entries().positions(|it| it.1.as_ref() == Some(&wanted)));
        }
        if found.is_empty() {
            found.extend(entries().positions(|it| it.2.contains(&wanted)));
        }
        found
    }
}

/// The series that `--keep` names, by its header or by its place in the file.
pub fn find_kept(headings: &[Heading], name: &str, noun: &str) -> Result<usize> {
    let index = Index::new(headings.iter().map(|it| (&it.name, &it.aliases)));
    let place = name.trim().parse().ok();
    let place = place.filter(|place| (1..=headings.len()).contains(place));
    match (&index.matches(name)[..], place) {
        (&[series], _) => Ok(series),
        ([], Some(place)) => Ok(place - 1),
        ([], None) => {
            let choices = headings
                .iter()
                .zip(1..)
                .map(|(heading, place): (_, usize)| {
                    let word = heading.name.as_deref().and_then(shell_word);
                    word.unwrap_or(place.to_string())
                });
            let choices: Vec<String> = choices.collect();
            refuse!(
                Data,
                "no {noun} is called {}; pass --keep with one of {}",
                quoted(name),
                list(choices.iter(), ", ", 8)
            )
        }
        ([first, ..], _) => refuse!(
            Data,
            "several {noun}s are called {}; give its place, as in --keep {}",
            quoted(name),
            first + 1
        ),
    }
}

pub struct Lookup<'a> {
    catalogue: &'a Catalogue,
    index: Index<'a>,
}

impl<'a> Lookup<'a> {
    pub fn new(catalogue: &'a Catalogue) -> Self {
        let headings = catalogue.columns.iter().map(|it| (&it.name, &it.aliases));
        Self {
            catalogue,
            index: Index::new(headings),
        }
    }

    /// Names a message by its number, as `X2`, adding underscores until no header matches.
    fn by_number(&self, message: usize) -> String {
        let number = message + 1;
        let mut spellings = (0..).map(|bars| format!("X{}{number}", "_".repeat(bars)));
        let is_free = |spelling: &String| self.index.matches(spelling).is_empty();
        spellings.find(is_free).unwrap_or_default()
    }

    /// What to type in a demand to get this message.
    fn spelling(&self, message: usize) -> String {
        let Some(name) = self.catalogue.columns[message].name.as_deref() else {
            return self.by_number(message);
        };
        let in_quotes = |name: &str| {
            let quote = ['"', '\'', '`']
                .into_iter()
                .find(|&it| !name.contains(it))?;
            Some(format!("{quote}{name}{quote}"))
        };
        match in_quotes(name).filter(|_| is_typeable(name)) {
            _ if self.index.matches(name) != [message] => self.by_number(message),
            Some(spelling) => spelling,
            None => format!("{} for {}", self.by_number(message), quoted(name)),
        }
    }

    /// Whether a numeric column has this header, or has no header and this number, as in `X2`.
    pub fn has(&self, name: &str) -> bool {
        let numbered = Mention::new(name).number.and_then(|it| it.checked_sub(1));
        let column = numbered.and_then(|message| self.catalogue.columns.get(message));
        !self.index.matches(name).is_empty() || column.is_some_and(|it| it.name.is_none())
    }

    /// The message that a demand mentions, from 0. A header wins over a number, so a column that
    /// is called X2 is found by that name.
    pub fn find(&self, mention: &Mention) -> Result<usize> {
        let (name, total) = (quoted(&mention.name), self.catalogue.columns.len());
        let matches = self.index.matches(&mention.name);
        if let [first, others @ ..] = &matches[..] {
            require!(
                others.is_empty(),
                Demand,
                "several columns are called {name}; write {}",
                list(matches.iter().map(|&it| self.spelling(it)), " or ", 4)
            );
            return Ok(*first);
        }
        let (mut texts, wanted) = (self.catalogue.text_columns.iter(), folded(&mention.name));
        if let Some(text) = texts.find(|text| folded(&text.name) == wanted) {
            refuse!(Demand, "{}", text.refusal);
        }
        let Some(number) = mention.number else {
            let names = list((0..total).map(|message| self.spelling(message)), ", ", 8);
            require!(
                self.catalogue
                    .columns
                    .iter()
                    .any(|column| column.name.is_some()),
                Demand,
                "no column is called {name}, as no header was read; pass --header yes if there is one, or use {names}"
            );
            refuse!(Demand, "no column is called {name}; use {names}");
        };
        require!(
            (1..=total).contains(&number),
            Demand,
            "{} is past the table's K = {total} messages; use X1 to X{total}",
            mention.name
        );
        Ok(number - 1)
    }

    /// A notice for a demand such as `a-b` that reads as a formula, but spells a column's name too.
    pub fn shadowed_name(&self, text: &str, used: &[usize]) -> Option<String> {
        let (text, is_letter) = (folded(text), |next: char| {
            next.is_alphanumeric() || next == '_'
        });
        let is_spelled = |name: &str| {
            let stands_alone = |(at, _): (usize, &str)| {
                !text[..at].ends_with(is_letter) && !text[at + name.len()..].starts_with(is_letter)
            };
            let is_formula = || {
                let row = demand_text::parse(name);
                row.is_ok_and(|row| row.terms[0].message.name != name)
            };
            text.match_indices(name).any(stands_alone) && is_formula()
        };
        let mut names = self.index.0.iter().enumerate();
        let (message, _) = names.find(|(message, entry)| {
            entry.1.as_deref().is_some_and(is_spelled) && !used.contains(message)
        })?;
        Some(format!(
            "the demand was read as a formula, but a column has that name too; for the column, write {} with its quotes",
            self.spelling(message)
        ))
    }

    /// Whether a name is no header, and has the form `X2`, so that only its number can find it.
    pub fn is_by_position(&self, name: &str) -> bool {
        Mention::new(name).number.is_some() && self.index.matches(name).is_empty()
    }

    /// A clause that says which column a name such as `X2` has found.
    pub fn meaning(&self, name: &str, message: usize) -> String {
        match &self.catalogue.columns[message] {
            Column {
                name: Some(header), ..
            } => format!("{name} is {}", quoted(header)),
            Column { place, .. } => format!("{name} is the unnamed column {place}"),
        }
    }

    /// A notice that says what X1, X2… stand for, where counting the named columns would mislead.
    pub fn numbering(&self, mentions: &[(&Mention, usize)]) -> Option<String> {
        let columns = &self.catalogue.columns;
        let has_index = columns[0].name.is_none() && columns.iter().any(|it| it.name.is_some());
        if !has_index && columns.is_sorted_by_key(|column| column.place) {
            return None;
        }
        let by_number = mentions
            .iter()
            .filter(|(mention, _)| self.index.matches(&mention.name).is_empty());
        let meaning =
            |&(mention, message): &(&Mention, usize)| self.meaning(&mention.name, message);
        let meanings: Vec<String> = by_number.map(meaning).unique().collect();
        let reason = match has_index {
            true => "the first numeric column has no name and may be an index",
            false => {
                "columns of amounts, of mostly missing values or of True and False are numbered last"
            }
        };
        (!meanings.is_empty()).then(|| format!("{reason}: {}", list(meanings.iter(), ", ", 4)))
    }
}
