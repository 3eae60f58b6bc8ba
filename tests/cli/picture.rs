//! The README's capture and animation come from the real program. `UPDATE_PICTURE=1 cargo test picture`
//! makes them again.

use std::fmt::Write;
use std::fs;
use std::time::Duration;

use crate::pty::{BINARY, Pty, command};

const CELL: (u16, u16) = (9, 18);
const SECONDS_EACH: usize = 5;
const QUIET: Duration = Duration::from_millis(400);

/// The keys for each frame, and a text that only that frame has.
const SCENES: [(&str, &str); 4] = [
    ("]]]]]\x1b[6~\x1b[C\x1b[C", "a3 = (a3 - b2) + b2"),
    ("]]]]\x1b[C\x1b[Cv", "It works out this row on its database"),
    ("a\x1b[C\x1b[C \x1b[B", "Ruled out"),
    ("c", "Rate against N"),
];

fn frame((keys, sign): (&str, &str)) -> vt100::Screen {
    let mut pty = Pty::start(command(&[BINARY]));
    pty.expect("q quit")
        .send(keys)
        .expect(sign)
        .expect("q quit");
    while pty.read(QUIET) {}
    pty.parser.screen().clone()
}

/// Each cell is placed on its own, so that the grid holds in any font.
fn group(screen: &vt100::Screen) -> String {
    let mut svg = String::new();
    for (row, column) in itertools::iproduct!(0..24, 0..80) {
        let cell = screen.cell(row, column).unwrap();
        let (x, y) = ((column + 1) * CELL.0, row * CELL.1 + CELL.0);
        let colour = match cell.fgcolor() {
            vt100::Color::Idx(1) => "r",
            vt100::Color::Idx(5) => "m",
            vt100::Color::Idx(6) => "c",
            _ if cell.dim() => "d",
            _ => "p",
        };
        if cell.inverse() {
            write!(
                svg,
                r#"<rect class="{colour}" x="{x}" y="{y}" width="{}.5" height="{}"/>"#,
                CELL.0, CELL.1
            )
            .unwrap();
        }
        let text = cell
            .contents()
            .trim()
            .replace('&', "&amp;")
            .replace('<', "&lt;");
        if !text.is_empty() {
            let class = [
                if cell.inverse() { "i" } else { colour },
                if cell.bold() { " b" } else { "" },
            ]
            .concat();
            write!(
                svg,
                r#"<text class="{class}" x="{x}" y="{}">{text}</text>"#,
                y + 14
            )
            .unwrap();
        }
    }
    svg
}

fn animation(frames: &[vt100::Screen]) -> String {
    let (width, height, seconds) = (82 * CELL.0, 25 * CELL.1, frames.len() * SECONDS_EACH);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15">
<style>.p{{fill:#1f2328}}.d{{fill:#8c959f}}.m{{fill:#a626a4}}.c{{fill:#0184bc}}.r{{fill:#cf222e}}.i{{fill:#fff}}.b{{font-weight:bold}}
g{{animation:show {seconds}s step-end infinite}}@keyframes show{{0%{{opacity:1}}{}%,100%{{opacity:0}}}}</style>
<rect width="100%" height="100%" rx="6" fill="#fff" stroke="#d0d7de"/>
"##,
        100 / frames.len()
    );
    for (place, frame) in frames.iter().enumerate() {
        let (opacity, delay) = (u8::from(place == 0), place * SECONDS_EACH);
        writeln!(
            svg,
            r#"<g opacity="{opacity}" style="animation-delay:{delay}s">{}</g>"#,
            group(frame)
        )
        .unwrap();
    }
    svg + "</svg>\n"
}

#[test]
fn the_picture_is_the_current_explorer() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/explorer.svg");
    let (frames, readme_path) = (
        SCENES.map(frame),
        concat!(env!("CARGO_MANIFEST_DIR"), "/README.md"),
    );
    let readme = fs::read_to_string(readme_path).unwrap();
    let (before, rest) = readme.split_once("```text\n").unwrap();
    let capture: String = frames[0]
        .rows(0, 80)
        .map(|row| row.trim_end().to_string() + "\n")
        .collect();
    let readme = format!(
        "{before}```text\n{capture}{}",
        &rest[rest.find("```").unwrap()..]
    );
    for (path, current) in [(path, animation(&frames)), (readme_path, readme)] {
        if std::env::var_os("UPDATE_PICTURE").is_some() {
            fs::write(path, &current).unwrap();
        }
        assert!(
            fs::read_to_string(path).unwrap() == current,
            "run UPDATE_PICTURE=1 cargo test picture"
        );
    }
}
