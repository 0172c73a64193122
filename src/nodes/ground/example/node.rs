//! The steps of `amplify(example:)`: reading the survey, and laying its detail on the ground.

use serde::{Deserialize, Serialize};

use super::library::Library;
use super::quilt::{HALO, quilt};
use crate::data::Window;
use crate::declare::prelude::*;
use crate::formats::raster::{Options, Raster};
use crate::nodes::ground::amplify::pits;
use crate::numerics::filters::{blur, slopes};
use crate::numerics::sampling::cubic;
use crate::value::InputFile;

/// The side of the middle of a survey that is read. More would add no new kinds of ground.
const MOST_SAMPLES: usize = 4096;
/// A survey that would have fewer samples a side than this, at the map's cell, is enlarged.
const LEAST_SAMPLES: f64 = 160.0;

/// Heights in rows from the north, with NaN for voids.
#[derive(Serialize, Deserialize)]
pub struct Survey {
    name: String,
    heights: Vec<f32>,
    size: [usize; 2],
    /// Metres between columns, and between rows.
    spacing: [f64; 2],
}

impl Object for Survey {
    const NAME: &'static str = "Survey";

    fn bytes(&self) -> usize {
        size_of_val(&self.heights[..])
    }
}

fn open(
    file: &InputFile,
    cell: Option<f64>,
    range: Option<[f64; 2]>,
) -> Result<(Raster, [f64; 2]), Problem> {
    let raster = Raster::open(&file.path, &Options { cell, range, ..Options::default() }).map_err(
        |error| {
            let problem = Problem::error(format!("cannot read `{}`: {error}", file.written));
            problem.hints(error.hints.iter().map(|hint| own_names(hint)))
        },
    )?;
    let Some(spacing) = raster.description.spacing else {
        bail!("`{}` does not say how far apart its samples are", file.written; hint: "give `example_cell`, such as `example_cell: 20m`");
    };
    Ok((raster, spacing))
}

/// A reader's advice, with the arguments as `amplify` calls them.
fn own_names(hint: &str) -> String {
    hint.replace("`range", "`example_range").replace("`cell", "`example_cell")
}

/// The metres between a survey's samples, from its header.
pub fn survey_cell(
    file: &InputFile,
    cell: Option<f64>,
    range: Option<[f64; 2]>,
) -> Result<f64, Problem> {
    open(file, cell, range).map(|(_, spacing)| spacing[0].max(spacing[1]))
}

node! {
    /// A survey's own samples.
    ReadSurvey = read_survey(path: InputPath, cell: Option<Length>, range: Option<[Length; 2]>) -> Of<Survey>;
    .hidden().kernel()
}

/// Held by `ground_takes_the_detail_of_the_survey_that_it_is_shaped_like`.
impl Kernel for ReadSurvey {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (mut raster, spacing) = open(&self.path, self.cell, self.range)?;
        let whole = raster.description.size;
        let size @ [width, height] = whole.map(|side| side.min(MOST_SAMPLES));
        let heights = raster.read(Window {
            column: (whole[0] - width) / 2,
            row: (whole[1] - height) / 2,
            width,
            height,
        });
        let name = self.path.written.clone();
        let heights =
            heights.map_err(|error| Problem::error(format!("cannot read `{name}`: {error}")))?;
        for warning in raster.warnings() {
            cx.warn(
                Problem::warning(format!("`{name}`: {warning}"))
                    .hints(warning.hints.iter().map(|hint| own_names(hint))),
            );
        }
        cx.give(Survey { name, heights, size, spacing })
    }
}

impl Survey {
    /// The heights and their width, with `cell` between samples. A survey too small for that is
    /// enlarged as a whole, heights too, so that its slopes stay.
    fn at_cell(&self, cell: f64) -> (Vec<f32>, usize) {
        let sides = [0, 1].map(|axis| self.spacing[axis] * (self.size[axis] - 1) as f64);
        let own = self.spacing[0].max(self.spacing[1]);
        let step = cell.min(sides[0].min(sides[1]) / LEAST_SAMPLES).max(own);
        // Interpolation would soften the very detail that is wanted, so a near cell is taken as it is.
        let is_near = self.spacing.iter().all(|spacing| step / spacing < 1.15);
        let (mut heights, width, step) = if is_near {
            (self.heights.clone(), self.size[0], own)
        } else {
            let shrink = (step / own) as f32;
            let smooth =
                (shrink > 2.0).then(|| blur(&self.heights, self.size[0], shrink * shrink / 12.0));
            let [columns, rows] = [0, 1].map(|axis| {
                Vec::from_iter(
                    (0..=(sides[axis] / step) as usize)
                        .map(|i| i as f64 * step / self.spacing[axis]),
                )
            });
            (
                cubic(smooth.as_ref().unwrap_or(&self.heights), self.size, &columns, &rows),
                columns.len(),
                step,
            )
        };
        heights.iter_mut().for_each(|z| *z *= (cell / step) as f32);
        (heights, width)
    }
}

node! {
    /// Replaces the ground's finest detail with a survey's.
    BorrowDetail = borrow_detail(ground: FieldOf<Length>, survey: Of<Survey>, seed: Seed) -> FieldOf<Length>;
    .hidden().stream("borrow_detail").kernel()
}

/// Held by `ground_takes_the_detail_of_the_survey_that_it_is_shaped_like`.
impl Kernel for BorrowDetail {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(HALO + pits::REACH + 4)
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(600.0, 5.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (survey, cell) = (cx.object(self.survey), cx.grid.cell());
        let (heights, width) = survey.at_cell(cell);
        let Some(library) = Library::new(&heights, width, cell as f32) else {
            bail!("`{}` has too little ground to take detail from", survey.name; hint: "it needs a part of at least 100 x 100 samples that has no voids");
        };
        let mut ground =
            quilt(cx.field(self.ground), &library, cx.seed(self.seed), cx.level, cx.cancel)?;
        let width = ground.width();
        let slopes = slopes(&blur(&ground.values, width, 1.2), width, cell as f32);
        ground.values = pits::fill_pits(&ground.values, &slopes, width, cell as f32, cx.level);
        cx.give(ground)
    }
}
