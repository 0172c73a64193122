//! Paths and points that are written in a recipe, or read from a file.

use crate::data::{Path, Paths, Points, Vertex};
use crate::declare::prelude::*;
use crate::formats::text::decode;
use crate::formats::vector::{self, Frame};
use crate::numerics::rasterize::nearest_sample;
use crate::objects::shapes::{Place, frame, map_bounds, places, plain_points, vertex};
use crate::value::InputFile;

node! {
    /// Places on the map, written out or read from a file.
    ///
    /// A CSV file has the columns `x` and `y` in metres, and may have `z`, `species`, `scale` and
    /// `rotation`. GeoJSON is in the terrain's coordinates if it is georeferenced, else in metres.
    PointsFrom = points(
        /// A list of `[x, y]` or `[x, y, z]`, or a `.csv`, `.json` or `.geojson` file.
        source: Either<InputPath, Vec<Place>>,
    ) -> Of<Points>;
    .example("points([[1km, 1km], [2km, 3km, 400m]])").kernel()
}

impl Kernel for PointsFrom {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let points = match &self.source {
            Either::First(file) => read(cx, file, vector::read_points)?,
            Either::Second(list) => plain_points(list.iter().map(vertex)),
        };
        warn_if_misplaced(cx, &places(&points).collect::<Vec<_>>());
        cx.give(points)
    }
}

node! {
    /// Lines on the map, written out or read from a file.
    ///
    /// A CSV file has the columns `x` and `y` in metres, and may have `z`, `width`, `order` and
    /// `path`, which tells the lines apart. Each ring of a GeoJSON polygon is a closed line.
    PathsFrom = paths(
        /// A list of `[x, y]` or `[x, y, z]`, a list of such lists, or a `.csv`, `.json` or
        /// `.geojson` file.
        source: Either<InputPath, Either<Vec<Place>, Vec<Vec<Place>>>>,
        /// The full width of every line. By default the file's, or none.
        width: Option<Length> where "0m..",
    ) -> Of<Paths>;
    .example("paths([[500m, 500m], [2km, 1km], [3km, 3km]], width: 100m)").kernel()
}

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
            Either::First(file) => read(cx, file, vector::read_paths)?,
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
    parse: fn(&str, &Frame) -> Result<V, String>,
) -> Result<V, Problem> {
    let bytes = std::fs::read(&file.path).map_err(|error| error.to_string());
    let value = bytes.and_then(|bytes| parse(&decode(bytes), &frame(cx.terrain)));
    value.map_err(|cause| Problem::error(format!("cannot read `{}`: {cause}", file.written)))
}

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
    } else if spread > 0.0 && spread < grid.cell().min(2.0) {
        "all of these places lie in one cell; are they in degrees, not metres?".to_owned()
    } else {
        return;
    };
    cx.warn(Problem::warning(message).hint(map_bounds(&grid)));
}
