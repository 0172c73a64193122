//! The command line. Results go to stdout; progress and diagnostics to stderr.

mod build;
mod cache;
mod check;
mod inspect;
mod lock;
mod new;
mod nodes;
mod options;
mod plan;
mod relief;
mod rewrite;
mod search;
mod terminal;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::diag::Problem;
use crate::{Failure, FailureKind};

const AFTER_HELP: &str = "\
Examples:
  relevo new hills                   write hills.terrain, a recipe to start from
  relevo build hills.terrain         build it into out/
  relevo watch hills.terrain --view  rebuild on every save, with a live 3D page
  relevo nodes noise                 read about a node

Exit status: 0 done, 1 an error in the recipe or an input, 2 wrong usage, 3 a failed assert or lock.";

/// Compiles text recipes into terrain for game engines.
#[derive(Parser)]
#[command(name = "relevo", version, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    New(new::New),
    Check(check::Check),
    Build(build::Build),
    Watch(watch::Watch),
    Lock(lock::Lock),
    Plan(plan::Plan),
    Inspect(inspect::Inspect),
    Search(search::Search),
    Nodes(nodes::Nodes),
    Fmt(rewrite::Fmt),
    Convert(rewrite::Convert),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    Cache(cache::Cache),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  relevo completions bash > ~/.local/share/bash-completion/completions/relevo"
    )]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

/// Runs the `relevo` command with the process's arguments.
pub fn main() -> ExitCode {
    let outcome = match parse_arguments().command {
        Command::New(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Build(command) => command.run(),
        Command::Watch(command) => command.run(),
        Command::Fmt(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Lsp { .. } => language_server().map_err(|problem| Failure::about("lsp", problem)),
        Command::Lock(command) => command.run(),
        Command::Cache(command) => command.run(),
        Command::Plan(command) => command.run(),
        Command::Inspect(command) => command.run(),
        Command::Search(command) => command.run(),
        Command::Nodes(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "relevo", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end());
            Ok(())
        }
    };
    outcome.map_or_else(|failure| fail(&failure), |()| ExitCode::SUCCESS)
}

#[cfg(feature = "lsp")]
fn language_server() -> Result<(), Problem> {
    crate::lsp::serve().map_err(|error| Problem::error(error.to_string()))
}

#[cfg(not(feature = "lsp"))]
fn language_server() -> Result<(), Problem> {
    Err(Problem::error("this relevo was built without the language server")
        .hint("build it with the cargo feature `lsp`"))
}

/// clap refuses an argument that is not UTF-8 without saying which.
fn parse_arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let kind = clap::error::ErrorKind::InvalidUtf8;
        // A path may hold any bytes, so a `NAME=VALUE` is the likelier culprit.
        let culprit = std::env::args_os()
            .filter(|argument| error.kind() == kind && argument.to_str().is_none())
            .max_by_key(|argument| argument.as_encoded_bytes().contains(&b'='));
        let Some(argument) = culprit else { error.exit() };
        let message = format!(
            "the argument `{}` is not UTF-8; if it names a file, rename the file",
            argument.display()
        );
        Cli::command().error(kind, message).exit()
    })
}

fn fail(failure: &Failure) -> ExitCode {
    terminal::show_diagnostics(&failure.diagnostics);
    ExitCode::from(match failure.kind {
        FailureKind::Error => 1,
        FailureKind::Refused => 3,
        FailureKind::Cancelled => 130,
    })
}
