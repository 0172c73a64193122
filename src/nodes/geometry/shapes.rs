//! Paths and points that are written in a recipe, or read from a file.

use crate::data::{Path, Paths, Points, Vertex};
use crate::declare::prelude::*;
use crate::formats::raster::{Decimal, HeightUnit};
use crate::formats::{FileProblem, text, vector};
use crate::numerics::rasterize::nearest_sample;
use crate::objects::shapes::{Place, frame, map_bounds, places, plain_points, vertex};
use crate::value::InputFile;

/// [`node!`] with the options for files after the node's own, and `read`.
macro_rules! reading_node {
    ($(#[doc = $doc:literal])* $Node:ident = $name:ident($($own:tt)*) $($rest:tt)*) => {
        node! {
            $(#[doc = $doc])*
            $Node = $name(
                $($own)*
                /// The one layer to read: a GeoPackage's table, a file in a zip, a KML folder, a GPX track or an SVG group.
                layer: Option<Text>,
                /// The unit of the file's heights, where it does not say.
                unit: Option<HeightUnit>,
                /// The decimal mark of a table, where its numbers leave that open.
                decimal: Option<Decimal>,
                /// The code page of text that is not Unicode, such as `"windows-1251"`.
                encoding: Option<Text>,
            ) $($rest)*
        }

        impl $Node {
            fn options(&self) -> Result<vector::Options, Problem> {
                Ok(vector::Options {
                    layer: self.layer.clone(),
                    unit: self.unit.map(HeightUnit::metres),
                    decimal: self.decimal,
                    encoding: self.encoding.as_deref().map(code_page).transpose()?,
                    as_lines: false,
                })
            }
        }
    };
}

fn code_page(name: &str) -> Result<&'static encoding_rs::Encoding, Problem> {
    text::encoding(name).ok_or_else(|| {
        Problem::error(format!("the encoding `{name}` is not known"))
            .hint("name one such as \"windows-1251\", \"iso-8859-2\" or \"shift_jis\"")
    })
}

reading_node! {
    /// Places on the map, written out or read from a file.
    ///
    /// A CSV file has the columns `x` and `y` in metres, and may have `z`, `species`, `scale` and
    /// `rotation`. A file from a GIS is reprojected onto a georeferenced terrain.
    PointsFrom = points(
        /// A list of `[x, y]` or `[x, y, z]`, or a file: CSV, JSON, GeoJSON, Shapefile, GeoPackage,
        /// KML, GPX or SVG.
        source: Either<InputPath, Vec<Place>>,
    ) -> Of<Points>;
    .example("points([[1km, 1km], [2km, 3km, 400m]])").kernel()
}

/// Held by `vector_files_land_where_their_coordinates_say`.
impl Kernel for PointsFrom {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let points = match &self.source {
            Either::First(file) => read(cx, file, &self.options()?, vector::Shapes::into_points)?,
            Either::Second(list) => plain_points(list.iter().map(vertex)),
        };
        warn_if_misplaced(cx, &places(&points).collect::<Vec<_>>());
        cx.give(points)
    }
}

reading_node! {
    /// Lines on the map, written out or read from a file.
    ///
    /// A CSV file has the columns `x` and `y` in metres, and may have `z`, `width`, `order` and
    /// `path`, which tells the lines apart. Each ring of a polygon is a closed line. A file from a
    /// GIS is reprojected onto a georeferenced terrain, and an SVG's page is laid over the map.
    PathsFrom = paths(
        /// A list of `[x, y]` or `[x, y, z]`, a list of such lists, or a file: CSV, JSON, GeoJSON,
        /// Shapefile, GeoPackage, KML, GPX or SVG.
        source: Either<InputPath, Either<Vec<Place>, Vec<Vec<Place>>>>,
        /// The full width of every line. By default the file's, or none.
        width: Option<Length> where "0m..",
    ) -> Of<Paths>;
    .example("paths([[500m, 500m], [2km, 1km], [3km, 3km]], width: 100m)").kernel()
}

/// Held by `vector_files_land_where_their_coordinates_say`.
impl Kernel for PathsFrom {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let written = |lines: &[Vec<_>]| {
            let path = |line: &Vec<_>| Path::new(line.iter().map(vertex).collect(), 0);
            Paths { paths: lines.iter().filter(|line| !line.is_empty()).map(path).collect() }
        };
        let mut paths = match &self.source {
            Either::First(file) => {
                let options = vector::Options { as_lines: true, ..self.options()? };
                read(cx, file, &options, vector::Shapes::into_paths)?
            }
            Either::Second(Either::First(line)) => written(std::slice::from_ref(line)),
            Either::Second(Either::Second(lines)) => written(lines),
        };
        let mut vertices = Vec::new();
        for vertex in paths.paths.iter_mut().flat_map(|path| &mut path.vertices) {
            vertex.width = self.width.unwrap_or(vertex.width);
            vertices.push(*vertex);
        }
        warn_if_misplaced(cx, &vertices);
        cx.give(paths)
    }
}

fn read<V>(
    cx: &Context,
    file: &InputFile,
    options: &vector::Options,
    take: fn(vector::Shapes) -> Result<V, FileProblem>,
) -> Result<V, Problem> {
    let failed = |error: FileProblem| {
        Problem::error(format!("cannot read `{}`: {error}", file.written)).hints(error.hints)
    };
    // A file is read whole, and its shapes take about as much again.
    cx.hold(
        2 * file
            .with_sidecars()
            .iter()
            .filter_map(|path| path.metadata().ok())
            .map(|file| file.len())
            .sum::<u64>(),
    )?;
    let mut shapes = vector::read(&file.path, &frame(cx.terrain), options).map_err(failed)?;
    for warning in std::mem::take(&mut shapes.warnings) {
        cx.warn(Problem::warning(format!("`{}`: {warning}", file.written)).hints(warning.hints));
    }
    take(shapes).map_err(failed)
}

/// The degrees that one terrain's places are taken to span at most.
const WIDEST_IN_DEGREES: f64 = 2.0;

/// Coordinates in the wrong system put everything far off the map, or all in one cell.
fn warn_if_misplaced(cx: &Context, places: &[Vertex]) {
    let Some(first) = places.first() else { return };
    let grid = cx.terrain.grid;
    let bound = |pick: fn(f64, f64) -> f64| {
        places.iter().fold([first.x, first.y], |[x, y], place| [pick(x, place.x), pick(y, place.y)])
    };
    let (low, high, extent) = (bound(f64::min), bound(f64::max), grid.extent());
    let nearest = [0, 1].map(|axis| (extent[axis] / 2.0).clamp(low[axis], high[axis]));
    let spread = (high[0] - low[0]).max(high[1] - low[1]);
    let message = if nearest_sample(grid, nearest[0], nearest[1]).is_none() {
        format!(
            "all of these places are off the map; the first is at [{:.0}m, {:.0}m]",
            first.x, first.y
        )
    } else if spread > 0.0 && spread < grid.cell().min(WIDEST_IN_DEGREES) {
        "all of these places lie in one cell; are they in degrees, not metres?".to_owned()
    } else {
        return;
    };
    cx.warn(Problem::warning(message).hint(map_bounds(&grid)));
}
