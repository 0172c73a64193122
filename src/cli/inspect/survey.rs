//! Everything that `inspect` knows of one file.

use std::path::Path;

use fearless_simd::Level;
use serde_json::{Map, Value, json};

use crate::BuildOptions;
use crate::diag::byte_size;
use crate::formats::FileProblem;
use crate::formats::raster::{Description, Options, Raster};
use crate::nodes::metrics::{self, Benford, Land, Landform, Landforms};
use crate::objects::profile::Profile;

/// Stands in for an unknown cell size, on which only slopes and landforms depend.
pub const ASSUMED_CELL: f64 = 30.0;

/// The heights, and what `undrained` holds.
const BYTES_PER_SAMPLE: u64 = 22;

pub struct Survey {
    /// The file's name, without its folder.
    pub name: String,
    pub file: Description,
    /// As stored, with NaN for voids.
    pub heights: Vec<f32>,
    pub range: [f64; 2],
    pub mean: f64,
    pub voids: usize,
    pub erosion_score: f64,
    pub undrained: f64,
    pub grid_bias: f64,
    pub benford: Benford,
    pub landforms: Landforms,
    pub warnings: Vec<FileProblem>,
}

fn land<'a>(file: &Description, heights: &'a [f32]) -> Land<'a> {
    Land { heights, width: file.size[0], spacing: file.spacing.unwrap_or([ASSUMED_CELL; 2]) }
}

impl Survey {
    pub fn of(path: &Path, options: &Options, level: Level) -> Result<Self, FileProblem> {
        let mut raster = Raster::open(path, options)?;
        let [columns, rows] = raster.description.size;
        // Half of what a build may take: a look at a file should not crowd out everything else.
        let (needed, allowed) =
            ((columns * rows) as u64 * BYTES_PER_SAMPLE, BuildOptions::new().memory_limit() / 2);
        if needed > allowed {
            let message = format!(
                "scoring {columns} x {rows} samples takes {}, over the limit of {} for `inspect`",
                byte_size(needed),
                byte_size(allowed)
            );
            return Err(FileProblem::new(message)
                .hint("read a part of the file with `window: [0, 0, 4096, 4096]`"));
        }
        let heights = raster.read(raster.whole())?;
        let (warnings, file) = (raster.warnings(), raster.description);
        let known = || heights.iter().filter(|height| !height.is_nan());
        let (land, count) = (land(&file, &heights), known().count());
        Ok(Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            range: Profile::of_heights(&heights, 1)?.range(),
            mean: known().map(|&height| f64::from(height)).sum::<f64>() / count as f64,
            voids: heights.len() - count,
            erosion_score: metrics::erosion_score(land),
            undrained: metrics::undrained(land, level),
            grid_bias: metrics::grid_bias(land),
            benford: metrics::benford(land),
            landforms: metrics::geomorphons(land, level),
            file,
            heights,
            warnings,
        })
    }

    pub fn land(&self) -> Land<'_> {
        land(&self.file, &self.heights)
    }

    pub fn to_json(&self) -> Value {
        let ([min, max], file) = (self.range, &self.file);
        let forms = Landform::NAMES.iter().zip(self.landforms.0);
        let forms: Map<_, _> =
            forms.map(|(name, share)| (name.to_string(), share.into())).collect();
        let place = file.georeference.as_ref().map(|place| {
            json!({"epsg": file.epsg(), "north_west": place.north_west, "south_east": place.south_east})
        });
        json!({
            "format": file.format,
            "width": file.size[0],
            "height": file.size[1],
            "min": min,
            "max": max,
            "mean": self.mean,
            "voids": self.voids,
            "cell_size": file.spacing.map(|[_, between_rows]| between_rows),
            "spacing": file.spacing,
            "extent": file.extent(),
            "georeference": place,
            "metrics": {
                "erosion_score": self.erosion_score,
                "benford": {"distance": self.benford.distance, "digits": self.benford.digits},
                "undrained": self.undrained,
                "geomorphons": forms,
                "grid_bias": self.grid_bias,
            },
        })
    }

    /// Labels and values, for a table.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let (file, [low, high]) = (&self.file, self.range);
        let pair =
            |[east, north]: [f64; 2], unit| format!("{} x {} {unit}", figure(east), figure(north));
        let cell = match file.spacing {
            Some([east, north]) if figure(east) == figure(north) => format!("{} m", figure(east)),
            Some(spacing) => pair(spacing, "m"),
            None => format!("unknown, taken as {ASSUMED_CELL} m"),
        };
        let place = file.georeference.as_ref().map(|place| {
            let decimals =
                if place.north_west.iter().all(|value| value.abs() < 400.0) { 4 } else { 0 };
            let [x, y] = place.north_west.map(|value| format!("{value:.decimals$}"));
            format!(
                "{x}, {y}{}",
                file.epsg().map_or(String::new(), |code| format!(" in EPSG:{code}"))
            )
        });
        vec![
            ("format", format!("{}, {}", file.format, format!("{:?}", file.sample).to_lowercase())),
            ("samples", format!("{} x {}", file.size[0], file.size[1])),
            ("cell", cell),
            (
                "extent",
                file.extent().map_or("unknown".into(), |extent| {
                    pair(extent.map(|side| side / 1000.0), "km")
                }),
            ),
            ("north-west", place.unwrap_or("unknown".into())),
            ("heights", format!("{} to {} m", figure(low), figure(high))),
            ("mean", format!("{} m", figure(self.mean))),
            ("voids", self.voids.to_string()),
        ]
    }

    /// Labels, values, and what real mountains have.
    pub fn scores(&self) -> [(&'static str, f64, &'static str); 6] {
        [
            ("erosion score", self.erosion_score, "0.43 to 1.2"),
            ("undrained", self.undrained, "0 to 0.02"),
            ("valley share", self.landforms.share(Landform::Valley), "0.10 to 0.13"),
            ("ridge share", self.landforms.share(Landform::Ridge), "0.08 to 0.14"),
            ("grid bias", self.grid_bias, "under 0.06"),
            ("Benford distance", self.benford.distance, "any"),
        ]
    }
}

/// About four significant digits, with no trailing zeros.
pub fn figure(value: f64) -> String {
    let decimals = [1000.0, 100.0, 10.0, 1.0].iter().filter(|&&bound| value.abs() < bound).count();
    let text = format!("{value:.decimals$}");
    if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}
