//! Nodes that change paths and points.

use crate::data::{Path, Paths, Points};
use crate::declare::prelude::*;
use crate::numerics::polyline::{between, length, separation, smoothed};
use crate::objects::shapes::Shape;

node! {
    /// Rounds the corners of paths. The ends stay, unless they meet.
    Smooth = smooth(
        /// The lines to smooth.
        paths: Of<Paths>,
        /// About the radius of the tightest bend that is left.
        radius: Length = "100m" where "1cm..",
    ) -> Of<Paths>;
    .example("paths([[500m, 500m], [3km, 1km], [1km, 3km]]) |> smooth(400m)").kernel()
}

/// Held by `shapes_are_measured_and_smoothed`.
impl Kernel for Smooth {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        // Each radius of length takes three vertices.
        const MOST_RADII: f64 = 2e6;
        let paths = &cx.object(self.paths).paths;
        let total: f64 = paths.iter().filter(|path| path.vertices.len() > 2).map(length).sum();
        if total > MOST_RADII * self.radius {
            bail!(
                "`radius` is too small for {:.0} km of paths", total / 1e3;
                hint: "give at least `{}m`", (total / MOST_RADII * 100.0).ceil() / 100.0
            );
        }
        let smooth = |path| cx.cancel.check().map(|()| smoothed(path, self.radius));
        cx.give(Paths { paths: paths.iter().map(smooth).collect::<Result<_, _>>()? })
    }
}

node! {
    /// Gives paths or points their heights: those of the ground under them, or one level.
    ///
    /// On a field, paths gain vertices until none is more than a cell from the next.
    Drape = drape(
        /// The paths or points.
        shape: Shape,
        /// The ground, or a level.
        height: Varying<Length>,
        /// A new width for paths.
        width: Option<Varying<Length>> where "0m..",
        /// Whether a path is held level wherever the ground would make it climb.
        downhill: Bool = "false",
    ) -> Shape;
    .example("paths([[500m, 500m], [3km, 3km]]) |> drape(ground - 20m, width: 60m, downhill: true)").composed()
}

impl Compose for Drape {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let arguments =
            ["shape", "height", "width", "downhill"].map(|name| (name, cx.argument(name)));
        match self.shape {
            Either::First(_) => Ok(cx.call::<DrapePaths>(arguments)),
            Either::Second(_) if self.width.is_some() || self.downhill => {
                bail!("`width` and `downhill` are for paths, not points")
            }
            Either::Second(_) => Ok(cx.call::<DrapePoints>(arguments.into_iter().take(2))),
        }
    }
}

fn value_at(input: Input, x: f64, y: f64) -> f32 {
    match input {
        Input::Uniform(value) => value,
        Input::Field(field) => field.bilinear(x, y),
    }
}

node! {
    /// `drape` for paths.
    DrapePaths = drape_paths(
        shape: Of<Paths>,
        height: Varying<Length>,
        width: Option<Varying<Length>>,
        downhill: Bool,
    ) -> Of<Paths>;
    .hidden().kernel()
}

/// Held by `a_downhill_path_never_climbs`.
impl Kernel for DrapePaths {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (height, width) = (cx.varying(self.height), self.width.map(|width| cx.varying(width)));
        let varies = self.height.is_field() || self.width.is_some_and(Term::is_field);
        let mut paths = cx.object(self.shape).clone();
        for path in &mut paths.paths {
            cx.cancel.check()?;
            if varies {
                subdivide(path, cx.grid);
            }
            let mut ceiling = f64::INFINITY;
            for vertex in &mut path.vertices {
                vertex.z = f64::from(value_at(height, vertex.x, vertex.y)).min(ceiling);
                vertex.width = width.map_or(vertex.width, |width| {
                    value_at(width, vertex.x, vertex.y).max(0.0).into()
                });
                ceiling = if self.downhill { vertex.z } else { ceiling };
            }
        }
        cx.give(paths)
    }
}

/// Keeps the old vertices. A segment far longer than the map gets longer steps.
fn subdivide(path: &mut Path, grid: Grid) {
    let steps = path.vertices.windows(2).flat_map(|pair| {
        let steps = ((separation(&pair[0], &pair[1]) / grid.cell()).ceil() as usize)
            .clamp(1, 4 * grid.resolution());
        (0..steps).map(move |step| between(&pair[0], &pair[1], step as f64 / steps as f64))
    });
    path.vertices = steps.chain(path.vertices.last().copied()).collect();
}

node! {
    /// `drape` for points.
    DrapePoints = drape_points(shape: Of<Points>, height: Varying<Length>) -> Of<Points>;
    .hidden().kernel()
}

/// Held by `exported_paths_and_points_read_back`.
impl Kernel for DrapePoints {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (mut points, height) = (cx.object(self.shape).clone(), cx.varying(self.height));
        points.points.iter_mut().for_each(|point| point.z = value_at(height, point.x, point.y));
        cx.give(points)
    }
}
