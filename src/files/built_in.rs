//! The files of the built-in examples, which the program carries so that they open anywhere.

use std::path::Path;

/// The folder in which a path names a built-in file. Saved scenarios may hold such paths.
pub const FOLDER: &str = "(built-in)";

const FILES: [(&str, &[u8]); 4] = [
    ("wine.toml", include_bytes!("../../assets/wine/wine.toml")),
    ("wine.csv", include_bytes!("../../assets/wine/wine.csv")),
    (
        "discriminant.csv",
        include_bytes!("../../assets/wine/discriminant.csv"),
    ),
    ("lasso.csv", include_bytes!("../../assets/wine/lasso.csv")),
];

/// The contents of the built-in file at `path`, whatever folder the path starts from.
pub fn contents(path: &Path) -> Option<&'static [u8]> {
    let is_named = |name: &str| path.ends_with(Path::new(FOLDER).join(name));
    FILES
        .iter()
        .find(|file| is_named(file.0))
        .map(|file| file.1)
}
