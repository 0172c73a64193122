//! The nodes that read rasters: `elevation`, `mask` and `profile`.

use crate::data::Window;
use crate::declare::prelude::*;
use crate::formats::FileProblem;
use crate::formats::raster::{
    self, ByteOrder, Channel, Column, Coordinates, Decimal, Encoding, Fit, HeightUnit, Options,
    Raster, Sample, Target,
};
use crate::numerics::math::clamp;
use crate::objects::profile::Profile;
use crate::types::{Choices, Type};

/// Lets recipes name the variants of the reader's enums.
macro_rules! choices {
    ($($Choice:ident),+) => {$(
        impl Param for $Choice {
            type Value = Self;

            fn ty() -> Type {
                Type::Choice(&Choices { name: stringify!($Choice), words: Self::WORDS })
            }

            fn read(value: &Value) -> Option<Self> {
                let Value::Choice(_, word) = value else { return None };
                clap::ValueEnum::from_str(word, false).ok()
            }
        }
    )+};
}

choices!(ByteOrder, Channel, Column, Coordinates, Decimal, Encoding, Fit, HeightUnit, Sample);

/// [`node!`] with the options that every reader has, between the node's own in round and in square
/// brackets, and `options()`.
macro_rules! reading_node {
    ($(#[doc = $doc:literal])* $Node:ident = $name:ident($($own:tt)*) [$($last:tt)*] $($rest:tt)*) => {
        node! {
            $(#[doc = $doc])*
            $Node = $name(
                $($own)*
                /// The one channel of an image to read, instead of its brightness.
                channel: Option<Channel>,
                /// Columns and rows of a raw file that is not square.
                size: Option<[Count; 2]> where "2..",
                /// Of a raw file, which is `little` by default, or an SRTM tile, which is `big`.
                byte_order: Option<ByteOrder>,
                /// The type of a raw file's numbers, where its extension does not tell.
                sample: Option<Sample>,
                /// What each column of a text file holds, as in `[skip, y, x, z]`.
                columns: Option<Either<Vec<Column>, Text>>,
                /// The decimal mark of a text file, where its numbers leave that open.
                decimal: Option<Decimal>,
                /// A stored value that marks voids, besides the file's own.
                nodata: Option<Number>,
                /// The unit of the file's x and y.
                coordinates: Option<Coordinates>,
                /// The distance between the file's samples. Scattered points are averaged onto it.
                cell: Option<Length> where "0.001m..",
                /// The file is upside down.
                flip: Bool = "false",
                /// The part to read: its first column and row from the north-west, its width and its height.
                window: Option<[Count; 4]> where "0..",
                $($last)*
            ) $($rest)*
        }

        impl $Node {
            fn options(&self) -> Result<Options, Problem> {
                let Self { channel, size, byte_order, sample, decimal, nodata, coordinates, cell, flip, .. } = *self;
                let columns = match &self.columns {
                    Some(Either::First(list)) => Some(list.clone()),
                    Some(Either::Second(text)) => Some(Column::list(text)?),
                    None => None,
                };
                let window = self.window.map(|[column, row, width, height]| Window { column, row, width, height });
                Ok(Options { channel, size, byte_order, sample, columns, decimal, nodata, coordinates, cell, flip, window, ..Options::default() })
            }
        }
    };
}

/// One file, or several that are read as a mosaic.
pub type Tiles = Either<InputPath, Vec<InputPath>>;

/// The paths of some files, and what to call them in a message.
pub fn paths_and_name(tiles: &<Tiles as Param>::Value) -> (Vec<&std::path::Path>, String) {
    let files = match tiles {
        Either::First(file) => std::slice::from_ref(file),
        Either::Second(files) => files,
    };
    let name = match files {
        [] => "an empty list".into(),
        [file] => format!("`{}`", file.written),
        [first, others @ ..] => format!("`{}` and {} more", first.written, others.len()),
    };
    (files.iter().map(|file| file.path.as_path()).collect(), name)
}

/// Runs `read` on open files, and puts their name to its errors and warnings.
fn with_files<R>(
    tiles: &<Tiles as Param>::Value,
    options: &Options,
    target: Option<&Target>,
    cx: &Context,
    read: impl FnOnce(&mut Raster) -> Result<(R, Vec<FileProblem>), FileProblem>,
) -> Result<R, Problem> {
    let (paths, name) = paths_and_name(tiles);
    let failed = |error: FileProblem| Problem::error(format!("{name}: {error}")).hints(error.hints);
    let opened =
        Raster::open_all(&paths, &Options { cancel: cx.cancel.clone(), ..options.clone() }, target);
    // A decoder that is stopped takes the file for damaged.
    cx.cancel.check()?;
    let mut raster = opened.map_err(failed)?;
    cx.hold(raster.least_bytes())?;
    let outcome = read(&mut raster);
    cx.cancel.check()?;
    let (result, warnings) = outcome.map_err(failed)?;
    for warning in warnings {
        cx.warn(Problem::warning(format!("{name}: {warning}")).hints(warning.hints));
    }
    Ok(result)
}

fn onto_grid(
    tiles: &<Tiles as Param>::Value,
    options: &Options,
    fit: Fit,
    cx: &Context,
) -> Result<[Field; 2], Problem> {
    let (extent, georeference) = (cx.terrain.grid.extent(), cx.terrain.georeference.as_ref());
    let target = Target { grid: cx.grid, extent, georeference, fit };
    with_files(tiles, options, Some(&target), cx, |raster| {
        let raster::Resampled { values, voids, warnings } = raster.resample(&target, cx.cancel)?;
        Ok(([values, voids], warnings))
    })
}

reading_node! {
    /// Heights from a file: GeoTIFF, SRTM, the grids of surveys and GIS, XYZ text, an image or raw.
    ///
    /// Shrinking averages, enlarging is bicubic, and a file on the terrain's own grid arrives sample
    /// for sample. Voids are filled smoothly. `terrain { like: "file" }` takes the file's grid.
    Elevation = elevation(
        /// Relative to the recipe. A list, a pattern such as `"tiles/*.tif"` and a `.vrt` are mosaics.
        path: Tiles,
        /// The heights of black and white, or of 0 and 1 in a file of floats.
        range: Option<[Length; 2]>,
        /// How a pixel's colour holds a height.
        encoding: Option<Encoding>,
        /// The unit of the stored heights, where the file does not say or is wrong.
        unit: Option<HeightUnit>,
        /// `auto` places the file by its coordinates, in any system, if the terrain has them too, and
        /// else stretches it. `cover` keeps its shape, and `actual` its size.
        fit: Fit = "auto",
    ) [] {
        /// The ground.
        height: FieldOf<Length>,
        /// The share of each cell that the file has no data for.
        voids: FieldOf<Number>,
    };
    .example("terrain { extent: 3km, resolution: 101, longitude: 7deg, latitude: 46deg }\nelevation(\"dem.tif\")").kernel()
}

impl Elevation {
    pub fn reader_options(&self) -> Result<Options, Problem> {
        Ok(Options {
            range: self.range,
            encoding: self.encoding,
            unit: self.unit,
            ..self.options()?
        })
    }
}

/// Held by `a_file_in_another_system_lands_by_its_coordinates`.
impl Kernel for Elevation {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(0)
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(25.0, 2.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let [height, voids] = onto_grid(&self.path, &self.reader_options()?, self.fit, cx)?;
        cx.put("height", height);
        cx.put("voids", voids);
        Ok(())
    }
}

reading_node! {
    /// A painted image as a field: black is 0, white is 1, and transparent or no data is 0.
    Mask = mask(
        /// Any file that `elevation` reads, relative to the recipe.
        path: Tiles,
        /// As for `elevation`.
        fit: Fit = "auto",
    ) [
        /// The stored value at which the mask is 1, such as 1 for a file of 0 and 1. By default white.
        white: Option<Number> where "0.000001..",
    ] -> FieldOf<Number>;
    .example(r#"ground * mask("mask.png", fit: stretch)"#).kernel()
}

/// Held by `a_mask_is_zero_beyond_its_file`.
impl Kernel for Mask {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(0)
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(25.0, 2.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let [mut mask, _] = onto_grid(
            &self.path,
            &Options { as_mask: true, white: self.white, ..self.options()? },
            self.fit,
            cx,
        )?;
        // A spline overshoots at a hard edge.
        mask.values.iter_mut().for_each(|value| *value = clamp(*value, 0.0, 1.0));
        cx.give(mask)
    }
}

reading_node! {
    /// The distribution of a region's heights, for `noise` and `match_profile`.
    ///
    /// It is read from a file, without the voids, or written out as a `range` and `weights`.
    /// `relevo inspect FILE --profile` prints a file's profile in the second form.
    NewProfile = profile(
        /// Any file that `elevation` reads.
        path: Option<Tiles>,
        /// How many equal bins the file's heights are counted in.
        bins: Count = "100" where "1..65536",
        /// With `weights`, the lowest and highest height. With a file, as for `elevation`.
        range: Option<[Length; 2]>,
        /// How much of the region lies in each of some equal bins, lowest first, on any scale.
        weights: Option<Vec<Number>> where "0..",
        /// As for `elevation`.
        encoding: Option<Encoding>,
        /// As for `elevation`.
        unit: Option<HeightUnit>,
    ) [] -> Of<Profile>;
    .example("match_profile(ground, profile(range: [200m, 900m], weights: [9, 4, 1, 1, 3]))").kernel()
}

impl NewProfile {
    fn written(&self) -> Result<Profile, Problem> {
        let (Some(range), Some(weights)) = (self.range, &self.weights) else {
            bail!("`profile` needs a file, or both `range` and `weights`"; hint: "write `profile(\"region.tif\")` or `profile(range: [0m, 900m], weights: [5, 2, 1])`");
        };
        Ok(Profile::new(range, weights.clone())?)
    }
}

/// Held by `voids_are_filled_marked_and_left_out_of_a_profile`.
impl Kernel for NewProfile {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(if self.path.is_some() { 20.0 } else { 0.0 }, 0.0)
    }

    fn validate(&self, _: &Grid) -> Result<(), Problem> {
        match (&self.path, &self.weights) {
            (Some(_), Some(_)) => bail!("`profile` takes a file or `weights`, not both"),
            (Some(_), None) => Ok(()),
            (None, _) => self.written().map(drop),
        }
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let Some(file) = &self.path else { return cx.give(self.written()?) };
        let options = Options {
            range: self.range,
            encoding: self.encoding,
            unit: self.unit,
            ..self.options()?
        };
        cx.give(with_files(file, &options, None, cx, |raster| {
            Ok((Profile::of_raster(raster, self.bins)?, raster.warnings()))
        })?)
    }
}
