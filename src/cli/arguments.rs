//! The commands and their options.

use std::path::{Path, PathBuf};

use clap::builder::BoolishValueParser;
use clap::{Args, Parser, Subcommand};

use crate::error::{Result, require};
use crate::export::Format;
use crate::protocol::exchange::safeguard::Safeguard;
use crate::protocol::random::Seed;
use crate::scenario::{self, Changes, Scenario, Want};
use crate::schemes::selection::scheme_names;
use crate::table::{DecimalMark, TableFile};

const EXAMPLES: &str = "\
Examples:
  plt                                     explore the paper's Example 1
  plt lesson                              choose a lesson
  plt -N 3 -K 3 --demand \"X1 - 2X3\"       explore your own demand
  plt run -N 2 -K 100 -D 98 -q 101        run a random demand and print its rate
  plt run --want 1 --have 2,3             retrieve X1 with side information
  plt audit --as 1 --without shuffle      see what server 1 learns with no shuffle
  plt capacity -N 3 -K 5 -D 3 -L 2        compare every scheme with the bound
  plt export --format latex --worksheet   write a worksheet with an answer key
  plt run --data people.csv --demand \"0.5*height - 2*weight\" --output result.csv";

/// Step through Private Linear Transformation: a user gets L combinations of D of the K messages on
/// N servers, and no server learns which D, if the servers do not collude and V is random and secret.
/// With no command, plt opens the explorer. What no option or scenario says comes from Example 1.
#[derive(Debug, Parser)]
#[command(name = "plt", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Ask for each next value before showing it
    #[arg(long)]
    pub predict: bool,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run the protocol, and print the result and its cost
    #[command(after_help = "Example:\n  plt run -N 3 -K 5 -D 3 -L 2 --seed 7 --json")]
    Run {
        /// Print the whole run as JSON
        #[arg(long)]
        json: bool,
        /// Write the result to a CSV file
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        options: Options,
    },
    /// Compute what some servers can infer about W from their view
    #[command(after_help = "Example:\n  plt audit --as 1,2")]
    Audit {
        /// The server, or several that collude
        #[arg(
            long = "as",
            value_name = "1[,2...]",
            value_delimiter = ',',
            required = true
        )]
        observers: Vec<usize>,
        /// Let them know V, but not W
        #[arg(long)]
        knows_coefficients: bool,
        /// Show the secrets that would give the same view for this other W
        #[arg(
            long,
            value_name = "1[,2...]",
            value_delimiter = ',',
            conflicts_with = "json"
        )]
        witness: Option<Vec<usize>>,
        /// Print the posterior as JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        options: Options,
    },
    /// Write a run as a handout
    #[command(after_help = "Example:\n  plt export --format latex --worksheet --output sheet.tex")]
    Export {
        /// The handout's format
        #[arg(long, ignore_case = true)]
        format: Format,
        /// Leave blanks, and add an answer key
        #[arg(long)]
        worksheet: bool,
        /// Write to a file, not to standard output
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        options: Options,
    },
    /// Print the bounds, and each scheme's rate and size
    #[command(after_help = "Example:\n  plt capacity -N 2 -K 6 -D 3 -L 2")]
    Capacity {
        /// The number of servers
        #[arg(short = 'N', long, value_name = "N")]
        servers: usize,
        /// The number of messages
        #[arg(short = 'K', long, value_name = "K")]
        messages: usize,
        /// The number of messages that are combined
        #[arg(short = 'D', value_name = "D")]
        support: usize,
        /// The number of combinations
        #[arg(short = 'L', value_name = "L", default_value_t = 1)]
        combinations: usize,
        /// Print the figures as JSON
        #[arg(long)]
        json: bool,
    },
    /// Take a lesson; with no name, choose from a menu
    #[command(
        after_help = "Examples:\n  plt lesson 2\n  plt lesson break-it --seed 7\n  plt lesson my-lesson.toml --print"
    )]
    Lesson {
        /// A built-in lesson's name or number, or a lesson file
        #[arg(value_name = "NAME | FILE")]
        name: Option<String>,
        /// Take it with other random numbers
        #[arg(long, value_name = "N")]
        seed: Option<Seed>,
        /// Print its pages and answers, which also checks a file; with no name, list the lessons
        #[arg(long)]
        print: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "The run")]
pub struct Options {
    /// A saved scenario; options override it
    #[arg(value_name = "SCENARIO.toml", help_heading = "Arguments")]
    scenario: Option<PathBuf>,
    /// The number of servers
    #[arg(short = 'N', long, value_name = "N")]
    servers: Option<usize>,
    /// The number of messages
    #[arg(short = 'K', long, value_name = "K")]
    messages: Option<usize>,
    /// A prime from K to 2^61 - 1 [default: one that fits]
    #[arg(short = 'q', long, value_name = "q")]
    field: Option<u64>,
    /// One row of V, such as "2X1 + X2 - X3"; repeat it for L > 1
    #[arg(long, value_name = "ROW", allow_hyphen_values = true, conflicts_with_all = ["support", "combinations", "want"])]
    demand: Vec<String>,
    /// Draw a random demand on this many messages
    #[arg(short = 'D', value_name = "D", conflicts_with = "want")]
    support: Option<usize>,
    /// Draw a random demand with this many rows
    #[arg(short = 'L', value_name = "L", conflicts_with = "want")]
    combinations: Option<usize>,
    /// Retrieve these whole messages, with the side information in --have
    #[arg(long, value_name = "1[,2...]", value_delimiter = ',')]
    want: Vec<usize>,
    /// The messages that the user holds already
    #[arg(
        long,
        value_name = "1[,2...]",
        value_delimiter = ',',
        requires = "want"
    )]
    have: Vec<usize>,
    #[arg(long, value_name = "NAME", help = scheme_help())]
    scheme: Option<String>,
    /// Turn safeguards off, to see what leaks
    #[arg(long, value_name = "shuffle,signs,masks", value_delimiter = ',')]
    without: Option<Vec<Safeguard>>,
    /// Make the run repeatable, and so not secret
    #[arg(long, value_name = "N")]
    seed: Option<Seed>,
    /// Take the messages from the numeric columns of a CSV file
    #[arg(long, value_name = "FILE", help_heading = "A table")]
    data: Option<PathBuf>,
    /// Take the table's rows as the messages
    #[arg(long, help_heading = "A table")]
    by_row: bool,
    /// Skip this many lines above the table [default: detect a title]
    #[arg(long, value_name = "LINES", help_heading = "A table")]
    skip: Option<usize>,
    /// Whether the table has a header [default: detect]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = "A table")]
    header: Option<bool>,
    /// The table's decimal mark [default: detect]
    #[arg(
        long,
        value_name = "point|comma",
        hide_possible_values = true,
        help_heading = "A table"
    )]
    decimal: Option<DecimalMark>,
}

fn scheme_help() -> String {
    format!(
        "auto (the default), {}",
        scheme_names().collect::<Vec<_>>().join(", ")
    )
}

impl Options {
    pub fn scenario(&self) -> Result<Scenario> {
        let named = self.scenario.as_deref().map(scenario::load).transpose()?;
        let changes = self.changes(&named.clone().map_or_else(Scenario::example, Ok)?)?;
        Scenario::based_on(named, changes)
    }

    /// The files that a run reads, and so must not write.
    pub fn inputs<'a>(&'a self, scenario: &'a Scenario) -> impl Iterator<Item = &'a Path> {
        self.scenario
            .as_deref()
            .into_iter()
            .chain(scenario.table_path())
    }

    fn changes(&self, base: &Scenario) -> Result<Changes> {
        let (support, combinations) = base.want.sizes();
        let want = if !self.demand.is_empty() {
            Some(Want::Typed(self.demand.clone()))
        } else if !self.want.is_empty() {
            Some(Want::SideInformation {
                wanted: self.want.clone(),
                held: self.have.clone(),
            })
        } else {
            self.support.or(self.combinations).map(|_| Want::Random {
                support: self.support.unwrap_or(support),
                combinations: self.combinations.unwrap_or(combinations),
            })
        };
        let source = self
            .data
            .clone()
            .map(|file| TableFile {
                file,
                ..TableFile::default()
            })
            .or(base.data.clone());
        let describes_table =
            self.by_row || self.skip.is_some() || self.header.is_some() || self.decimal.is_some();
        require!(
            source.is_some() || !describes_table,
            Data,
            "--by-row, --skip, --header and --decimal describe a table; add --data FILE"
        );
        Ok(Changes {
            servers: self.servers,
            messages: self.messages,
            field: self.field,
            want,
            scheme: self.scheme.clone(),
            without: self
                .without
                .as_ref()
                .map(|without| without.iter().copied().collect()),
            seed: self.seed,
            data: source.map(|source| TableFile {
                by_row: self.by_row || source.by_row,
                skip: self.skip.or(source.skip),
                header: self.header.or(source.header),
                decimal: self.decimal.or(source.decimal),
                ..source
            }),
        })
    }
}
