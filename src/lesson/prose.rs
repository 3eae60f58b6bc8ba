//! An author's text: its backslashes, its lists and its paragraphs.

use itertools::Itertools;

/// TOML's escapes that begin with a letter, each with the character that it gives.
const ESCAPES: [(char, char); 6] = [
    ('b', '\u{8}'),
    ('e', '\u{1b}'),
    ('f', '\u{c}'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
];
/// The commands of LaTeX that TOML would take for a line break or a tab, and a word after it.
const LIKE_SPACES: [&str; 16] = [
    "nabla",
    "ne",
    "neq",
    "not",
    "notin",
    "nu",
    "rangle",
    "rho",
    "right",
    "rightarrow",
    "tau",
    "text",
    "theta",
    "tilde",
    "times",
    "to",
];

/// The most different commands that are put back in one text, as each takes a pass over it.
const MOST_COMMANDS: usize = 200;

/// The words after the backslashes of `text`.
fn commands(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split('\\').skip(1).map(|rest| {
        let end = rest.find(|it: char| !it.is_ascii_alphabetic());
        &rest[..end.unwrap_or(rest.len())]
    });
    words.filter(|word| word.len() > 1)
}

/// The first command of LaTeX in a text, without its backslash.
pub fn first_command(text: &str) -> Option<&str> {
    commands(text).next()
}

/// Puts back commands such as `\beta`, which TOML has read as escapes. `source` is the text as it
/// stands in the file.
pub fn as_typed(text: &str, source: &str) -> String {
    let mut text = text.to_string();
    for command in commands(source).unique().take(MOST_COMMANDS) {
        let escape = ESCAPES.iter().find(|it| command.starts_with(it.0));
        if let Some(&(_, read)) = escape
            && (!read.is_whitespace() || read == '\u{c}' || LIKE_SPACES.contains(&command))
        {
            text = text.replace(&format!("{read}{}", &command[1..]), &format!("\\{command}"));
        }
    }
    text
}

/// The bullet or the number that opens an item of a list, with the space after it.
pub fn bullet(line: &str) -> Option<&str> {
    let (mark, _) = line.split_once(' ')?;
    let number = mark.strip_suffix(['.', ')']).map(str::parse::<u8>);
    let is_bullet = ["-", "*", "•"].contains(&mark) || matches!(number, Some(Ok(_)));
    is_bullet.then(|| &line[..=mark.len()])
}

/// The text with one line for each paragraph, and one for each item of a list.
pub fn flowed(text: &str) -> String {
    let lines: Vec<String> = text
        .lines()
        .map(|line| line.split_whitespace().join(" "))
        .collect();
    // A lone dash at the start of a line is more likely a minus.
    let has_list = lines.iter().filter_map(|line| bullet(line)).count() > 1;
    let (mut flowed, mut follows_gap) = (String::new(), false);
    for line in &lines {
        let starts_line = follows_gap || (has_list && bullet(line).is_some());
        if !line.is_empty() && !flowed.is_empty() {
            flowed.push(if starts_line { '\n' } else { ' ' });
        }
        flowed += line;
        follows_gap = line.is_empty();
    }
    flowed
}
