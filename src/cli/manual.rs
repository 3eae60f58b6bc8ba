//! The man page.

use std::io::{self, Write};

use clap::CommandFactory;
use itertools::Itertools;

use super::arguments::Arguments;
use super::failure::BAD_INPUT;

/// Writes one man page for `plt` and all of its commands.
pub fn write(out: &mut dyn Write) -> io::Result<()> {
    let mut command = Arguments::command()
        .disable_help_subcommand(true)
        .after_help(None);
    command.build();
    let summary = command.get_about().cloned().unwrap_or_default();
    let page = clap_mangen::Man::new(
        command
            .clone()
            .about(env!("CARGO_PKG_DESCRIPTION"))
            .long_about(summary),
    );
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        writeln!(
            out,
            ".SH \"PLT {}\"\n{}",
            subcommand.get_name().to_uppercase(),
            subcommand.get_about().unwrap_or_default()
        )?;
        let takes_a_run = subcommand
            .get_arguments()
            .any(|argument| argument.get_id() == "scenario");
        if takes_a_run {
            writeln!(out, "(with a scenario and the options above).")?;
        }
        let is_own = |argument: &&clap::Arg| {
            let is_shared = takes_a_run
                && command
                    .get_arguments()
                    .any(|it| it.get_id() == argument.get_id());
            argument.get_id() != "help" && !is_shared
        };
        for argument in subcommand.get_arguments().filter(is_own) {
            writeln!(
                out,
                ".TP\n\\fB{}\\fR\n{}",
                argument.to_string().replace('-', "\\-"),
                argument.get_help().unwrap_or_default()
            )?;
        }
    }
    let examples = Arguments::command()
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    writeln!(
        out,
        ".SH EXAMPLES\n.nf\n{}\n.fi",
        examples
            .lines()
            .skip(1)
            .map(str::trim)
            .join("\n")
            .replace('-', "\\-")
    )?;
    writeln!(
        out,
        ".SH \"EXIT STATUS\"\n0 on success, {BAD_INPUT} for bad input, and 1 for a design that fails plt check or for any other failure."
    )
}
