//! A handout as Markdown.

use itertools::Itertools;

use super::blocks::{Block, Piece};
use crate::text::charset::Charset;

pub fn render(blocks: &[Block]) -> String {
    blocks.iter().map(block).join("\n\n") + "\n"
}

fn block(block: &Block) -> String {
    let row = |cells: &Vec<Piece>| format!("| {} |", cells.iter().map(piece).join(" | "));
    match block {
        Block::Title(text) => format!("# {}", words(text)),
        Block::Heading(text) => format!("## {}", words(text)),
        Block::Paragraph(text) => words(text),
        Block::Formulas(lines) | Block::SideBySide(lines) => {
            format!("```text\n{}\n```", lines.iter().join("\n"))
        }
        Block::Table { header, groups } => {
            // Markdown has no rule inside a table, so an empty row parts the groups.
            let gap = format!("\n|{}\n", " |".repeat(header.len()));
            let body = groups
                .iter()
                .map(|rows| rows.iter().map(row).join("\n"))
                .join(&gap);
            format!("{}\n|{}\n{body}", row(header), ":-:|".repeat(header.len()))
        }
        Block::NewLeaf => "---".into(),
    }
}

fn piece(piece: &Piece) -> String {
    match piece {
        Piece::Words(text) => words(text),
        Piece::Bar(bar, room) => format!("`{bar:·<room$}`"),
        Piece::Maths(formula) => format!("`{formula}`"),
    }
}

/// Escapes all that could start markup, a link or HTML.
fn words(text: &str) -> String {
    let mut escaped = String::new();
    for character in Charset::Unicode.show(text).chars() {
        if "\\`*_[]<>|#&~$@".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped.replace("://", "\\://").replace("www.", "www\\.")
}
