//! The `terrain` block.

use super::Checker;
use super::load::defined_twice;
use super::scope::Scope;
use crate::data::{Georeference, Grid, Terrain, limits};
use crate::declare::params::{Angle, Bool, Count, Either, FieldOf, Length, Param, Seed};
use crate::diag::{Problem, Span, bail, did_you_mean, one_of};
use crate::formats::raster::{self, Description, Options};
use crate::graph::Graph;
use crate::nodes::altimetry::{Elevation, Tiles, paths_and_name};
use crate::syntax::ast::Entry;

pub const KEYS: [&str; 8] =
    ["extent", "resolution", "seed", "like", "longitude", "latitude", "epsg", "wrap"];
const DEFAULT_EXTENT: f64 = 8000.0;
const DEFAULT_RESOLUTION: usize = 1025;
/// From a millimetre to beyond any planet: what single precision can work with.
const EXTENTS: std::ops::RangeInclusive<f64> = 1e-3..=1e9;

type Like = Either<Tiles, FieldOf<Length>>;

pub fn default_terrain() -> Terrain {
    Terrain {
        grid: Grid::covering([DEFAULT_EXTENT; 2], DEFAULT_RESOLUTION),
        declared: [DEFAULT_EXTENT; 2],
        seed: 0,
        georeference: None,
        wraps: false,
    }
}

impl<'a> Checker<'a> {
    /// The terrain as written and overridden, with defaults in place of what is wrong.
    pub(super) fn settle_terrain(&mut self, entries: &'a [Entry]) -> Terrain {
        for (index, Entry { name, .. }) in entries.iter().enumerate() {
            if !KEYS.contains(&name.text.as_str()) {
                let hint =
                    did_you_mean(&name.text, KEYS).unwrap_or(format!("it takes {}", one_of(KEYS)));
                self.report(
                    Problem::error(format!("`terrain` has no setting `{}`", name.text))
                        .at(name.span)
                        .hint(hint),
                );
            } else if let Some(first) =
                entries[..index].iter().find(|first| first.name.text == name.text)
            {
                self.report(defined_twice(name, first.name.span));
            }
        }
        let like = self.setting::<Like, _>(entries, "like", describe);
        let shape = like.as_ref().map_or([1.0; 2], |like| {
            like.extent().unwrap_or(like.size.map(|side| (side - 1) as f64))
        });
        let extent =
            self.setting::<Either<Length, [Length; 2]>, _>(entries, "extent", |extent, _| {
                let sides = match extent {
                    // One length keeps the shape of the file.
                    Either::First(side) => shape.map(|part| side * part / shape[0].max(shape[1])),
                    Either::Second(sides) => sides,
                };
                if !sides.iter().all(|side| EXTENTS.contains(side)) {
                    bail!("`extent` must be in the range 1mm..1000000km");
                }
                Ok(sides)
            });
        let mut resolution =
            self.setting::<Count, _>(entries, "resolution", |side, _| checked_resolution(side));
        if let Some(given) = self.overrides.resolution {
            resolution = checked_resolution(given).map_err(|problem| self.report(problem)).ok();
        }
        let seed = self.setting::<Seed, _>(entries, "seed", |seed, _| Ok(seed as u64));

        let resolution = resolution
            .or(like.as_ref().map(|like| like.resolution()))
            .unwrap_or(DEFAULT_RESOLUTION);
        let default = shape.map(|part| DEFAULT_EXTENT * part / shape[0].max(shape[1]));
        let declared = extent.or(like.as_ref().and_then(|like| like.extent())).unwrap_or(default);
        let grid = Grid::covering(declared, resolution);
        // A map of another extent no longer lies where the file does.
        let georeference = like.and_then(|like| like.georeference).filter(|_| extent.is_none());
        let georeference = self.place(entries, grid.extent()).or(georeference);
        let wraps = self.setting::<Bool, _>(entries, "wrap", |wraps, _| {
            if wraps && georeference.is_some() {
                bail!(
                    "a map that wraps has no place on Earth";
                    hint: "give `extent` in place of `like`, `longitude` and `latitude`, or leave out `wrap`"
                );
            }
            Ok(wraps)
        });
        let seed = self.overrides.seed.or(seed).unwrap_or(0);
        Terrain { grid, declared, seed, georeference, wraps: wraps == Some(true) }
    }

    /// The place that `longitude`, `latitude` and `epsg` give the map.
    fn place(&mut self, entries: &'a [Entry], extent: [f64; 2]) -> Option<Georeference> {
        let [longitude, latitude] =
            [("longitude", 360.0), ("latitude", 90.0)].map(|(key, limit)| {
                self.setting::<Angle, _>(entries, key, |degrees, _| match degrees.abs() <= limit {
                    true => Ok(degrees),
                    false => bail!("`{key}` must be in the range -{limit}deg..{limit}deg"),
                })
            });
        let code = self.setting::<Count, _>(entries, "epsg", |code, _| {
            u16::try_from(code)
                .map_err(|_| Problem::error(format!("the system EPSG:{code} is not known")))
        });
        let span = |key: &str| Some(entries.iter().find(|entry| entry.name.text == key)?.name.span);
        let blamed = ["epsg", "latitude", "longitude"].into_iter().find_map(span)?;
        let placed = match (span("longitude").and(span("latitude")), span("like")) {
            (None, _) => Err(Problem::error("a place needs both `longitude` and `latitude`")),
            (_, Some(_)) => Err(Problem::error(
                "a terrain takes its place from `like` or from `longitude` and `latitude`, not both",
            )),
            _ => raster::around([longitude?, latitude?], extent, code).map_err(Problem::from),
        };
        placed.map_err(|problem| self.report(problem.at(blamed))).ok()
    }

    fn setting<P: Param, T>(
        &mut self,
        entries: &'a [Entry],
        key: &str,
        accept: impl FnOnce(P::Value, &Graph) -> Result<T, Problem>,
    ) -> Option<T> {
        let entry = entries.iter().find(|entry| entry.name.text == key)?;
        let span: Span = entry.value.span;
        let value = self.evaluate_as(
            &entry.value,
            &mut Scope::of_module(0),
            &P::ty(),
            &format_args!("`{key}`"),
        );
        if !value.is_known() {
            return None;
        }
        let read =
            P::read(&value).ok_or_else(|| Problem::error(format!("`{key}` must be a constant")));
        let accepted = read.and_then(|value| accept(value, &self.graph));
        accepted.map_err(|problem| self.report(problem.at(span))).ok()
    }
}

/// The grid of the file that `like` names.
fn describe(like: <Like as Param>::Value, graph: &Graph) -> Result<Description, Problem> {
    let (file, options) = match like {
        Either::First(file) => (file, Options::default()),
        Either::Second(port) => {
            let Some(elevation) = graph[port.node].op.call_of::<Elevation>() else {
                bail!("`like` takes a file, or an `elevation` as it was read"; hint: "write `like: \"dem.tif\"`, or name the `elevation(...)` with `let` and give that name");
            };
            let options = elevation.reader_options()?;
            (elevation.path, options)
        }
    };
    let (paths, name) = paths_and_name(&file);
    let described = raster::probe(&paths, &options).map_err(|error| {
        let message = format!("cannot take the terrain from {name}: {error}");
        let names_an_option = error.hints.iter().any(|hint| hint.contains('`'));
        let argument = if let Either::First(file) = &file {
            format!("{:?}", file.written)
        } else {
            "[...]".into()
        };
        let how = format!("options go in `like: elevation({argument}, ...)`");
        Problem::error(message).hints(error.hints).hints(names_an_option.then_some(how))
    })?;
    if described.extent().is_some_and(|sides| !sides.iter().all(|side| EXTENTS.contains(side))) {
        bail!("{name} covers too little or too much ground to be a terrain");
    }
    Ok(described)
}

fn checked_resolution(resolution: usize) -> Result<usize, Problem> {
    match resolution {
        ..2 => bail!("`resolution` must be at least 2"),
        side if side > limits::GRID_SIDE => {
            bail!(
                "`resolution` is {side}, over the limit of {} for a grid's side",
                limits::GRID_SIDE
            )
        }
        side => Ok(side),
    }
}
