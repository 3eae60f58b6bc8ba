//! `plt export`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::connect::{self, ConnectOptions};
use super::failure::Outcome;
use super::options::Options;
use super::{console, run};
use crate::engine::error::{refuse, require};
use crate::engine::protocol::random::Seed;
use crate::engine::wording::counted;
use crate::export::class_set::{self, MAX_COPIES};
use crate::export::{self, Format, PageSetup, Paper};
use crate::files::blocking;
use crate::files::write::{Destination, is_dash};
use crate::files::{errors, signals};

#[derive(Args, Debug)]
pub struct ExportOptions {
    /// The handout's format
    #[arg(long, ignore_case = true)]
    format: Format,
    /// The paper that LaTeX is set for; pages break alike on both [default: a4]
    #[arg(long, ignore_case = true)]
    paper: Option<Paper>,
    /// Leave blanks, and add an answer key
    #[arg(long)]
    worksheet: bool,
    /// Write so many different worksheets into the folder --output, with their keys and answers.csv
    #[arg(long, value_name = "COUNT", requires = "output", conflicts_with = "connect", value_parser = clap::value_parser!(u64).range(1..=MAX_COPIES))]
    copies: Option<u64>,
    /// Write to a file, not to standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    servers: ConnectOptions,
}

pub fn export(
    ExportOptions {
        format,
        paper,
        worksheet,
        copies,
        output,
        options,
        servers,
    }: ExportOptions,
) -> Outcome {
    require!(
        paper.is_none() || format == Format::Latex,
        Data,
        "Markdown has no paper size; leave --paper out, or use --format latex"
    );
    let paper = paper.unwrap_or_default();
    let page_setup = PageSetup { format, paper };
    if let Some((copies, folder)) = copies.zip(output.as_deref()) {
        return write_class_set(&options, copies as usize, page_setup, folder);
    }
    let setup = servers.setup(&options)?;
    let destination = output
        .map(|path| Destination::new(&path, true, options.inputs(&setup.scenario)))
        .transpose()?;
    let session = connect::send(setup.start_if(export::check_size)?)?;
    run::require_result(&session)?;
    let handout = export::handout(&session, page_setup, worksheet)?;
    console::warn(&session.notices());
    match destination {
        Some(destination) => console::write(&destination, |out| out.write_all(handout.as_bytes()))?,
        None => blocking::stdout().write_all(handout.as_bytes())?,
    }
    Ok(())
}

fn write_class_set(
    options: &Options,
    copies: usize,
    page_setup: PageSetup,
    folder: &Path,
) -> Outcome {
    require!(
        !is_dash(folder),
        Data,
        "--copies writes many files; give --output a folder"
    );
    let place = folder.display();
    require!(
        folder.is_dir() || !folder.exists(),
        Data,
        "{place} is a file; with --copies, give --output a folder"
    );
    let scenario = options.scenario_with_own_title()?;
    // Any student could make the keys from Example 1's own seed.
    let seed = scenario
        .seed
        .filter(|_| options.names_seed())
        .unwrap_or_else(Seed::fresh);
    let files = console::with_progress(|progress| {
        class_set::files(&scenario, seed, copies, page_setup, progress)
    })?;
    let failed = |error: io::Error| {
        let cause = errors::cause(&error);
        io::Error::other(format!("cannot write in {place}: {cause}"))
    };
    // Nothing is replaced, since the keys of a set that has been handed out must not be lost.
    if let Some(other) = files.other_file(folder).map_err(failed)? {
        refuse!(
            Data,
            "{place} holds other files, such as {}; give --output a new or empty folder",
            other.display()
        );
    }
    signals::watch(&[], |signal| signals::die(signal))?;
    files.write(folder).map_err(failed)?;
    let wrote = format!(
        "Wrote {} to {place}: hand out sheets, and keep keys and answers.csv.",
        counted(copies, "worksheet")
    );
    let again = format!("--seed {seed} makes the same set again. It is saved in keys/seed.txt.");
    Ok(console::print(&[wrote, again])?)
}
