//! Options that several commands share.

use std::path::PathBuf;

use clap::Args;

use crate::cache::{Disk, default_folder};
use crate::plan::Part;
use crate::{Backend, BuildOptions, Cache, Recipe};

#[derive(Args, Clone)]
pub struct RecipeArgs {
    /// A .terrain or .toml file
    pub recipe: PathBuf,
    /// Give a `param` a value, as in --set peak=2km; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    set: Vec<(String, String)>,
    /// Replace the terrain's seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Replace the number of samples along the longer side
    #[arg(long, value_name = "N")]
    resolution: Option<usize>,
}

impl RecipeArgs {
    pub fn recipe(&self) -> Recipe {
        let mut recipe = self
            .set
            .iter()
            .fold(Recipe::open(&self.recipe), |recipe, (name, value)| recipe.set(name, value));
        (recipe.overrides.seed, recipe.overrides.resolution) = (self.seed, self.resolution);
        recipe
    }
}

#[derive(Args, Clone)]
pub struct RunArgs {
    /// Where nodes run [default: cpu; for `watch`, auto]
    #[arg(long)]
    backend: Option<Backend>,
    /// How many threads to use [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The most memory that a build may take, as in 512MB or 8GiB [default: 80% of what there is]
    #[arg(long, value_name = "SIZE", value_parser = byte_count)]
    max_memory: Option<u64>,
    #[command(flatten)]
    cache: CacheArgs,
    /// Neither read nor write the cache on disk
    #[arg(long)]
    no_cache: bool,
}

#[derive(Args, Clone)]
pub struct CacheArgs {
    /// The cache's folder [default: `relevo` in the user's cache folder]
    #[arg(long, value_name = "DIR", env = "RELEVO_CACHE_DIR", global = true)]
    cache_dir: Option<PathBuf>,
    /// The size past which the least recently used results are dropped [default: 8GiB]
    #[arg(long, value_name = "SIZE", env = "RELEVO_CACHE_SIZE", value_parser = byte_count, global = true)]
    cache_size: Option<u64>,
}

impl CacheArgs {
    pub fn disk(&self) -> Option<Disk> {
        Some(Disk::new(
            self.cache_dir.clone().or_else(default_folder)?,
            self.cache_size.unwrap_or(Cache::DEFAULT_SIZE),
        ))
    }
}

impl RunArgs {
    pub fn options(&self, default_backend: Backend) -> BuildOptions {
        let options = BuildOptions::new().backend(self.backend.unwrap_or(default_backend));
        let cache = self
            .cache
            .disk()
            .filter(|_| !self.no_cache)
            .map(|disk| Cache::new().in_folder(disk.folder, disk.capacity));
        BuildOptions {
            threads: self.threads.map(usize::from),
            max_memory: self.max_memory,
            cache,
            owns_process: true,
            ..options
        }
    }
}

#[derive(Args, Clone)]
pub struct PartArgs {
    /// Build only this tile of each tiled export, counted from 0,0 in the north-west
    #[arg(long, value_name = "X,Y", value_parser = tile)]
    tile: Option<[usize; 2]>,
    /// Build only what all tiles share, into the cache
    #[arg(long, conflicts_with_all = ["tile", "no_cache"])]
    shared: bool,
}

impl PartArgs {
    pub fn part(&self) -> Part {
        self.tile.map_or(if self.shared { Part::Shared } else { Part::Whole }, Part::Tile)
    }
}

fn tile(text: &str) -> Result<[usize; 2], String> {
    let pair = text
        .split_once(',')
        .and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    pair.ok_or_else(|| "write a column and a row, as in 3,0".to_owned())
}

#[derive(Args, Clone)]
pub struct OutputArgs {
    /// The folder to write into
    #[arg(long, short, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// Print the outcome as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print nothing but warnings, errors and what --json asks for
    #[arg(long, short)]
    pub quiet: bool,
}

fn setting(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// `MB` is a million bytes; `M` and `MiB` are 2²⁰.
pub fn byte_count(text: &str) -> Result<u64, String> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let scale = ["k", "m", "g", "t"].iter().zip(1..).find_map(|(prefix, power)| {
        match unit.strip_prefix(prefix)? {
            "b" => Some(1000u64.pow(power)),
            "" | "i" | "ib" => Some(1024u64.pow(power)),
            _ => None,
        }
    });
    let scale = scale.or(matches!(unit.as_str(), "" | "b").then_some(1));
    let count = digits.trim().parse::<f64>().ok().filter(|count| *count >= 0.0);
    count
        .zip(scale)
        .map(|(count, scale)| (count * scale as f64) as u64)
        .ok_or_else(|| "write a size such as 512MB or 8GiB".to_owned())
}
