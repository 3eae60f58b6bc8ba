//! The `plt` binary. Its modules are no public API.

mod charset;
mod cli;
mod document;
mod explorer;
mod export;
mod files;
mod lesson;
mod quiz;
mod scenario;
mod table;

fn main() -> color_eyre::Result<std::process::ExitCode> {
    color_eyre::install()?;
    Ok(cli::main())
}
