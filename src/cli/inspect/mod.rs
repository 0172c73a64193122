//! `relevo inspect`.

mod chart;
mod flags;
mod page;
mod survey;
mod text;

use std::path::{Path, PathBuf};

use clap::Parser;

use super::terminal;
use crate::diag::{Problem, short_number};
use crate::formats::FileProblem;
use crate::formats::raster::{Options, Raster};
use crate::numerics::SimdLevel;
use crate::objects::profile::Profile;
use crate::{Diagnostic, Failure};
use flags::{ReaderFlags, as_flags};
use survey::Survey;

const EXAMPLES: &str = "\
Examples:
  relevo inspect valley.tif
  relevo inspect tile.png --encoding terrarium --cell 30m --json
  relevo inspect out/height.tif --against valley.tif --html compare.html
  relevo inspect valley.tif --profile";

/// Describe and score an elevation file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    /// Any file that `elevation` reads, or a pattern in quotes for a mosaic
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print the file's heights as a `profile(...)` to paste into a recipe
    #[arg(long, conflicts_with_all = ["html", "against"])]
    profile: bool,
    /// How many bins the profile has
    #[arg(long, value_name = "N", default_value_t = 100, requires = "profile", value_parser = clap::value_parser!(u32).range(1..=65_536))]
    bins: u32,
    /// Also write a page with a shaded picture and charts [default: FILE's name with .html, here]
    #[arg(long, value_name = "PAGE", value_parser = page_path)]
    html: Option<Option<PathBuf>>,
    /// Set a second file beside the first
    #[arg(long, value_name = "OTHER")]
    against: Option<PathBuf>,
    /// The reading flags of OTHER, after `--`
    #[arg(last = true, value_name = "FLAGS", requires = "against")]
    other_flags: Vec<String>,
    #[command(flatten)]
    flags: ReaderFlags,
}

/// Keeps a slip from overwriting an elevation file.
fn page_path(text: &str) -> Result<PathBuf, String> {
    let is_page = [".html", ".htm"].iter().any(|end| text.to_lowercase().ends_with(end));
    if is_page { Ok(text.into()) } else { Err("the page's name must end in .html".into()) }
}

impl Inspect {
    pub fn run(self) -> Result<(), Failure> {
        let outcome = if self.profile { self.print_profile() } else { self.print_surveys() };
        outcome.inspect_err(|failure| {
            if self.json {
                terminal::print(
                    serde_json::json!({"ok": false, "diagnostics": failure.diagnostics}),
                );
            }
        })
    }

    fn print_profile(&self) -> Result<(), Failure> {
        let failed = |problem| failure(&self.file, problem);
        let mut raster = Raster::open(&self.file, &self.flags.clone().into()).map_err(failed)?;
        let profile = Profile::of_raster(&mut raster, self.bins as usize).map_err(failed)?;
        let diagnostics = warn(&self.file, &raster.warnings());
        terminal::print(match self.json {
            true => serde_json::json!({"ok": true, "range": profile.range(), "weights": profile.weights(), "diagnostics": diagnostics}).to_string(),
            false => text::profile(&profile),
        });
        Ok(())
    }

    fn print_surveys(&self) -> Result<(), Failure> {
        let level = SimdLevel::from_environment()
            .map_err(|message| Failure::about(&self.file, Problem::error(message)))?;
        let other =
            self.against.as_ref().map(|path| (path, ReaderFlags::parse_from(&self.other_flags)));
        let (mut surveys, mut diagnostics) = (Vec::new(), Vec::new());
        for (path, flags) in [(&self.file, self.flags.clone())].into_iter().chain(other) {
            let survey = Survey::of(path, &Options::from(flags), level.detect())
                .map_err(|problem| failure(path, problem))?;
            diagnostics.extend(warn(path, &survey.warnings));
            surveys.push(survey);
        }
        if let Some(given) = &self.html {
            let path =
                given.clone().unwrap_or_else(|| Path::new(&surveys[0].name).with_extension("html"));
            let page = page::page(&surveys).map_err(|problem| failure(&self.file, problem))?;
            crate::recipe::files::write_whole(&path, page.as_bytes())?;
            terminal::status("Wrote", path.display());
        }
        if self.json {
            let mut json = terminal::success_json(&surveys[0].to_json());
            surveys[1..].iter().for_each(|other| json["against"] = other.to_json());
            json["diagnostics"] = serde_json::json!(diagnostics);
            terminal::print(json);
        } else {
            terminal::print(text::report(&surveys));
        }
        Ok(())
    }
}

fn named(path: &Path, problem: &FileProblem) -> String {
    format!("`{}`: {problem}", path.display())
}

fn hints(path: &Path, problem: &FileProblem) -> Vec<String> {
    let needs_flags = ["`range:", "`size:"]
        .iter()
        .any(|option| problem.hints.iter().any(|hint| hint.contains(option)));
    let known = needs_flags.then(|| flags_from_manifest(path)).flatten();
    known.map_or_else(
        || problem.hints.iter().map(|hint| as_flags(hint)).collect(),
        |hint| vec![hint],
    )
}

/// What the manifest beside a build's output says of it.
fn flags_from_manifest(path: &Path) -> Option<String> {
    let manifest: serde_json::Value =
        serde_json::from_slice(&std::fs::read(path.with_file_name("manifest.json")).ok()?).ok()?;
    let name = path.file_name()?.to_str()?;
    let entry = manifest["files"]
        .as_array()?
        .iter()
        .find(|entry| entry["path"] == name && entry["unit"] == "m")?;
    let metres = |value: &serde_json::Value| Some(short_number(value.as_f64()?) + "m");
    let mut flags = format!("--cell {}", metres(&entry["cell"])?);
    if matches!(entry["format"].as_str()?, "png8" | "png16" | "r16") {
        flags +=
            &format!(" --range {},{}", metres(&entry["range"][0])?, metres(&entry["range"][1])?);
    }
    if matches!(entry["format"].as_str()?, "r16" | "r32") {
        flags += &format!(" --size {},{}", entry["width"].as_u64()?, entry["height"].as_u64()?);
    }
    Some(format!("by the manifest beside it, it needs `{flags}`"))
}

fn failure(path: &Path, problem: FileProblem) -> Failure {
    Failure::about(path, Problem::error(named(path, &problem)).hints(hints(path, &problem)))
}

/// Shows the warnings, and gives them back for the JSON.
fn warn(path: &Path, warnings: &[FileProblem]) -> Vec<Diagnostic> {
    let about = |warning: &FileProblem| {
        Diagnostic::about(
            &path.display().to_string(),
            Problem::warning(named(path, warning)).hints(hints(path, warning)),
        )
    };
    let diagnostics: Vec<_> = warnings.iter().map(about).collect();
    terminal::show_diagnostics(&diagnostics);
    diagnostics
}
