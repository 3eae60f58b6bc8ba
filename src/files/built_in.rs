//! The files of the built-in examples, which the program carries so that they open anywhere.

use std::path::Path;

use super::made_up_genes;

/// The folder in which a path names a built-in file. Saved scenarios may hold such paths.
pub const FOLDER: &str = "(built-in)";

/// The contents of the built-in file at `path`, whatever folder the path starts from.
pub fn contents(path: &Path) -> Option<Vec<u8>> {
    path.parent().filter(|folder| folder.ends_with(FOLDER))?;
    Some(match path.file_name()?.to_str()? {
        "wine.toml" => include_bytes!("../../assets/wine/wine.toml").into(),
        "wine.csv" => include_bytes!("../../assets/wine/wine.csv").into(),
        "discriminant.csv" => include_bytes!("../../assets/wine/discriminant.csv").into(),
        "lasso.csv" => include_bytes!("../../assets/wine/lasso.csv").into(),
        "genes.toml" => include_bytes!("../../assets/genes.toml").into(),
        "made-up-genes.csv" => made_up_genes::table(),
        "made-up-score.csv" => made_up_genes::score(),
        _ => return None,
    })
}
