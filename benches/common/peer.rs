//! The peers that are measured in Python.

use std::process::Command;

/// The number that a script in `benches` prints, or `None` if it cannot run.
pub fn python_figure(script: &str, arguments: &[String]) -> Option<f64> {
    let script = format!("{}/benches/{script}", env!("CARGO_MANIFEST_DIR"));
    let output = Command::new("python3").arg(script).args(arguments).output();
    String::from_utf8(output.ok()?.stdout)
        .ok()?
        .trim()
        .parse()
        .ok()
}
