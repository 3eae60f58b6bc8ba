//! The README's capture and animation come from the real program. `UPDATE_PICTURE=1 cargo test picture`
//! makes them again.

use std::fmt::Write;
use std::fs;
use std::time::Duration;

use crate::pty::{BINARY, Pty, command};

const CELL: (u16, u16) = (9, 18);
const INK: &str = "1f2328";
const SECONDS_EACH: usize = 6;
const QUIET: Duration = Duration::from_millis(400);

/// Each frame's stop, and a text that only that frame has. The first is the README's capture,
/// and the others make the animation.
const SCENES: [(usize, &str); 10] = [
    (28, "a3 = (a3 - b2) + b2"),
    (1, "Who knows what"),
    (3, "Cheap, or private"),
    (9, "is gone"),
    (11, "One function for each W"),
    (13, "A small case"),
    (18, "The whole table"),
    (23, "Two users, one query"),
    (24, "how likely each W is"),
    (32, "Why the rate is"),
];

/// The 6×6×6 cube of a 256-colour terminal, and the few named colours in use, for a white page.
fn colour(cell: &vt100::Cell) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match cell.fgcolor() {
        _ if cell.dim() => "8c959f".into(),
        vt100::Color::Idx(1) => "cf222e".into(),
        vt100::Color::Idx(5) => "a626a4".into(),
        vt100::Color::Idx(6) => "0184bc".into(),
        vt100::Color::Idx(index @ 16..232) => [36, 6, 1]
            .map(|unit| format!("{:02x}", level((index - 16) / unit % 6)))
            .concat(),
        _ => INK.into(),
    }
}

fn frame((stop, sign): (usize, &str)) -> vt100::Screen {
    let mut pty = Pty::start(command(&[BINARY]));
    pty.expect("q quit")
        .send(&"\x1b[C".repeat(stop - 1))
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
        let colour = colour(cell);
        if cell.inverse() {
            write!(
                svg,
                r##"<rect fill="#{colour}" x="{x}" y="{y}" width="{}.5" height="{}"/>"##,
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
            let fill = match colour.as_str() {
                _ if cell.inverse() => r##" fill="#fff""##.into(),
                INK => String::new(),
                other => format!(r##" fill="#{other}""##),
            };
            let weight = if cell.bold() { r#" class="b""# } else { "" };
            write!(
                svg,
                r#"<text{fill}{weight} x="{x}" y="{}">{text}</text>"#,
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
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15" fill="#{INK}">
<style>.b{{font-weight:bold}}
g{{animation:show {seconds}s step-end infinite}}@keyframes show{{0%{{opacity:1}}{:.2}%,100%{{opacity:0}}}}</style>
<rect width="100%" height="100%" rx="6" fill="#fff" stroke="#d0d7de"/>
"##,
        100.0 / frames.len() as f64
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
    for (path, current) in [(path, animation(&frames[1..])), (readme_path, readme)] {
        if std::env::var_os("UPDATE_PICTURE").is_some() {
            fs::write(path, &current).unwrap();
        }
        assert!(
            fs::read_to_string(path).unwrap() == current,
            "run UPDATE_PICTURE=1 cargo test picture"
        );
    }
}
