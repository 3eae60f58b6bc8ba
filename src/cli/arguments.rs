//! The commands and their options.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::audit::AuditOptions;
use super::capacity::CapacityOptions;
use super::connect::ConnectOptions;
use super::export::ExportOptions;
use super::lesson::LessonOptions;
use super::options::Options;
use super::serve::ServeOptions;

const EXAMPLES: &str = "\
Examples:
  plt                                     explore the paper's Example 1
  plt lesson                              choose a lesson
  plt puzzle                              invent the protocol yourself
  plt -N 3 -K 3 --demand \"X1 - 2X3\"       explore your own demand
  plt run -N 2 -K 100 -D 98 -q 101        run a random demand and print its rate
  plt run --want 1 --have 2,3             retrieve X1 with side information
  plt audit --as 1 --without shuffle      see what server 1 learns with no shuffle
  plt capacity -N 3 -K 5 -D 3 -L 2        compare every scheme with the bound
  plt export --format latex --worksheet   write a worksheet with an answer key
  plt serve                               be a real server; start two of them
  plt --connect local                     ask those, and watch the queries land
  plt run --data people.csv --demand \"0.5*height - 2*weight\" --output result.csv";

/// Step through Private Linear Transformation: a user gets L combinations of D of the K messages on
/// N servers, and no server learns which D, if the servers do not collude and V is random,
/// secret and used once. Typed coefficients can be guessed; --hide-coefficients hides them too.
/// With no command, plt opens the explorer. What no option or scenario says comes from Example 1.
#[derive(Debug, Parser)]
#[command(name = "plt", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Ask for each next value before showing it
    #[arg(long)]
    pub predict: bool,
    /// Leave the mouse to the terminal, so that text can be selected
    #[arg(long)]
    pub no_mouse: bool,
    #[command(flatten)]
    pub options: Options,
    #[command(flatten)]
    pub servers: ConnectOptions,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run the protocol, and print the result and its cost
    #[command(after_help = "Example:\n  plt run -N 3 -K 5 -D 3 -L 2 --seed 7 --json")]
    Run {
        /// Print the whole run as JSON
        #[arg(long)]
        json: bool,
        /// Write the result to a CSV file; - puts it alone on standard output
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        servers: ConnectOptions,
    },
    /// Be one real server, for plt --connect
    #[command(
        after_help = "Examples:\n  plt serve --log a.log\n  plt serve --data people.csv --listen 0.0.0.0:4000"
    )]
    #[command(mut_arg("keep", |keep| keep.help("Publish a column, which every client gets and may --keep; repeat it for more")), mut_arg("round", |round| round.hide(true)))]
    Serve(ServeOptions),
    /// Compute what some servers can infer about W from their view
    #[command(
        after_help = "Examples:\n  plt audit --as 1,2\n  plt audit --view a.log --view b.log"
    )]
    Audit(AuditOptions),
    /// Write a run as a handout
    #[command(
        after_help = "Examples:\n  plt export --format latex --worksheet --output sheet.tex\n  plt export --format latex -K 3 -D 2 -q 7 --copies 60 --output homework"
    )]
    Export(ExportOptions),
    /// Print the bounds, and each scheme's rate and size
    #[command(
        after_help = "Examples:\n  plt capacity -N 2 -K 6 -D 3 -L 2\n  plt capacity -N 1..4 -K 10 -D 1..10 --csv"
    )]
    Capacity(CapacityOptions),
    /// Take a lesson; with no name, choose from a menu
    #[command(
        after_help = "Examples:\n  plt lesson 2\n  plt lesson break-it --fresh --seed 7\n  plt lesson my-lesson.toml --print"
    )]
    Lesson(LessonOptions),
    /// Write query tables by hand in the workbench, which judges every edit
    #[command(after_help = "Examples:\n  plt design\n  plt design my-design.toml --puzzle coin")]
    Design {
        /// A design or a puzzle file; with none, start from a blank design
        #[arg(value_name = "FILE")]
        file: Option<PathBuf>,
        /// Work towards a puzzle's goal: a built-in one's name or number, or a puzzle file
        #[arg(long, value_name = "NAME | FILE")]
        puzzle: Option<String>,
        /// Leave the mouse to the terminal, so that text can be selected
        #[arg(long)]
        no_mouse: bool,
    },
    /// Solve a puzzle in the workbench; with no name, choose from a menu
    #[command(after_help = "Examples:\n  plt puzzle 1\n  plt puzzle coin --print > homework.toml")]
    Puzzle {
        /// A built-in puzzle's name or number, or a puzzle file
        #[arg(value_name = "NAME | FILE")]
        name: Option<String>,
        /// Print it as a design to fill in, which also checks a file; with no name, list the puzzles
        #[arg(long)]
        print: bool,
        /// Leave the mouse to the terminal, so that text can be selected
        #[arg(long)]
        no_mouse: bool,
    },
    /// Judge designs: do they decode, what do they leak, and at what rate?
    #[command(
        after_help = "The exit status is 0 if every design passes, 1 if one does not, and 2 for a bad file.\n\nExamples:\n  plt check design.toml\n  plt check homework/ --puzzle no-coin"
    )]
    Check {
        /// Design files, or folders of them
        #[arg(value_name = "FILE | FOLDER", required = true)]
        designs: Vec<PathBuf>,
        /// Also hold them to a puzzle's goal: a built-in one's name or number, or a puzzle file
        #[arg(long, value_name = "NAME | FILE")]
        puzzle: Option<String>,
        /// Print the verdicts as JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}
