//! `amplify`, as recipes see it.

use super::face::Controls;
use super::ladder::{Detail, Ladder, first_lattice, halo};
use super::sheet::Sheet;
use crate::declare::prelude::*;
use crate::nodes::ground::example::{ReadSurvey, survey_cell};
use crate::objects::bedding::Bedding;
use crate::objects::outline::outline;

/// The cells of the finest lattice that is worked on for the whole map at once: a quarter of the
/// map's, within these bounds. The finer lattices then have a small halo.
const WHOLE_MAP_CELLS: [usize; 2] = [512, 2048];
/// A survey gives the detail down to its own cell, and the map is worked at that cell if it is
/// this many times as fine.
const FINER_THAN_SURVEY: f64 = 1.4;
/// The share of a survey's detail that is taken. In full it adds to the ground's own and comes out
/// rougher than the survey: fitted to the Pyrenees at 20 m.
const BORROWED: f64 = 0.85;

node! {
    /// Adds the detail of real slopes, from `size` down to the cell: gullies that join, rock faces,
    /// scree below them, landslide scars, and smooth soil between.
    ///
    /// It works on generated ground and on a coarse survey alike. Coarsened, the result is the input,
    /// and level ground stays level. A preview has the larger detail of the full build, and tiles
    /// are exact. With `example`, the detail is taken from a real survey instead.
    Amplify = amplify(
        /// Heights.
        ground: FieldOf<Length>,
        /// The size of the largest detail. For a survey, give about five of its cells.
        size: Length = "min(500m, extent() / 8)" where "1cm..",
        /// Scales all of the detail.
        strength: Number = "1" where "0..2",
        /// The beds and joints that crop out.
        rock: Of<Bedding> = "bedding(size / 10, dip: 30deg)",
        /// Picks other detail.
        seed: Seed = "0",
        /// Scales how deep gullies cut.
        gullies: Number = "1" where "0..3",
        /// Scales the roughness and the ledges of bare rock.
        crags: Number = "1" where "0..3",
        /// Scales the debris that cliffs shed.
        scree: Number = "1" where "0..3",
        /// Scales how many landslides there are.
        landslides: Number = "1" where "0..5",
        /// 1 where even gentle ground is bare rock, such as `scoured` from `erode_glacial`.
        scoured: FieldOf<Number> = "0" where "0..1",
        /// Blends from the input at 0 to the result at 1.
        mask: Varying<Number> = "1" where "0..1",
        /// A survey to take the detail from: any file that `elevation` reads.
        example: Option<InputPath>,
        /// The metres between its samples, if the file does not say.
        example_cell: Option<Length> where "1mm..",
        /// The heights of its black and white, if it is an image.
        example_range: Option<[Length; 2]>,
    ) {
        /// The ground with its detail.
        height: FieldOf<Length>,
        /// 1 on bare rock.
        rock: FieldOf<Number>,
        /// 1 on loose debris.
        scree: FieldOf<Number>,
        /// 1 along the beds of gullies.
        gullies: FieldOf<Number>,
    };
    .example("amplify(ground)").composed()
}

impl Amplify {
    /// The results of `add_detail` on `ground`, from `size` down.
    fn grown(
        cx: &mut Composer,
        ground: Value,
        size: Value,
        strength: Value,
    ) -> Result<Value, Problem> {
        let same = ["rock", "seed", "gullies", "crags", "scree", "landslides", "scoured"];
        let mut arguments = Vec::from_iter(same.map(|name| (name, cx.argument(name))));
        arguments.extend([("ground", ground), ("size", size), ("strength", strength)]);
        let cells = Sheet::finest_for(cx.terrain()?.grid);
        let shared = (cells / 4).clamp(WHOLE_MAP_CELLS[0], WHOLE_MAP_CELLS[1]);
        if shared < cells {
            let whole = cx.call::<AddDetail>(arguments.clone());
            for (start, names) in
                [("start", ["change", "cover"]), ("start_masks", ["gullies", "bare"])]
            {
                let planes = names.map(|name| whole.member(name).cloned().unwrap_or(Value::ERROR));
                arguments.push((start, outline(cx, &Value::list(planes), shared + 1)));
            }
            arguments.push(("start_cells", Value::constant(Kind::Int, shared as f64)));
        }
        Ok(cx.call::<AddDetail>(arguments))
    }

    /// The ground with a survey's detail, and below the survey's cell with its own.
    fn borrowed(&self, cx: &mut Composer, grown: &Value, cell: f64) -> Result<Value, Problem> {
        let file = [("path", "example"), ("cell", "example_cell"), ("range", "example_range")];
        let survey = cx.call::<ReadSurvey>(file.map(|(name, own)| (name, cx.argument(own))));
        let grid = cx.terrain()?.grid;
        let is_finer = cell > FINER_THAN_SURVEY * grid.cell();
        let cells = if is_finer {
            (grid.extent()[0].max(grid.extent()[1]) / cell).round().max(1.0)
        } else {
            1e5
        };
        let names = [
            ("grown", grown.clone()),
            ("survey", survey),
            ("share", Value::constant(Kind::NUMBER, BORROWED)),
            ("cells", Value::constant(Kind::Int, cells.min(65_536.0))),
        ];
        // Grown gullies guide the choice of patches, so the borrowed ones join up too.
        let formula = "coarse(mix(ground, borrow_detail(ground + grown.change, survey, seed), min(share * strength, 1)), cells + 1)";
        let borrowed = cx.evaluate(formula, &names);
        if !is_finer {
            return Ok(borrowed);
        }
        let finer = Self::grown(
            cx,
            borrowed.clone(),
            Value::constant(Kind::LENGTH, 4.0 * cell),
            cx.argument("strength"),
        )?;
        Ok(cx.evaluate("borrowed + finer.change", &[("borrowed", borrowed), ("finer", finer)]))
    }
}

impl Compose for Amplify {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let share = if self.example.is_some() { BORROWED } else { 1.0 };
        let strength =
            cx.evaluate("share * strength", &[("share", Value::constant(Kind::NUMBER, share))]);
        let grown = Self::grown(cx, cx.argument("ground"), cx.argument("size"), strength)?;
        let height = match &self.example {
            Some(file) => {
                let cell = survey_cell(file, self.example_cell, self.example_range)
                    .map_err(|problem| problem.at(cx.span("example")))?;
                let borrowed = self.borrowed(cx, &grown, cell)?;
                cx.evaluate("mix(ground, borrowed, clamp(mask))", &[("borrowed", borrowed)])
            }
            None if self.example_cell.is_some() || self.example_range.is_some() => {
                bail!("`example_cell` and `example_range` describe an `example`, and none is given")
            }
            None => cx.evaluate("ground + grown.change * clamp(mask)", &[("grown", grown.clone())]),
        };
        let mut mask = |formula| cx.evaluate(formula, &[("grown", grown.clone())]);
        Ok(Value::record([
            ("height", height),
            ("rock", mask("clamp(grown.bare) * clamp(mask)")),
            ("scree", mask("clamp(grown.scree) * clamp(mask)")),
            ("gullies", mask("clamp(grown.gullies) * clamp(mask)")),
        ]))
    }
}

node! {
    /// The lattices of `amplify` down to this grid's: all, or those after the grid of `start`.
    AddDetail = add_detail(
        ground: FieldOf<Length>,
        size: Length,
        strength: Number,
        rock: Of<Bedding>,
        seed: Seed,
        gullies: Number,
        crags: Number,
        scree: Number,
        landslides: Number,
        scoured: FieldOf<Number>,
        start: Option<[FieldOf<Length>; 2]>,
        start_masks: Option<[FieldOf<Number>; 2]>,
        start_cells: Option<Count>,
    ) { change: FieldOf<Length>, cover: FieldOf<Length>, gullies: FieldOf<Number>, bare: FieldOf<Number>, scree: FieldOf<Number> };
    .hidden().stream("amplify").kernel()
}

/// Held by `coarsened_it_is_its_input` and `scree_lies_below_the_cliff_that_shed_it`.
impl Kernel for AddDetail {
    fn footprint(&self, grid: &Grid) -> Footprint {
        match self.start_cells {
            Some(done) => {
                Footprint::Local(halo(*grid, first_lattice(*grid, self.size as f32, Some(done))))
            }
            None => Footprint::WholeMap,
        }
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Unrolled
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let finer = Sheet::finest_for(*grid) as f64 / (grid.resolution() - 1) as f64;
        Cost::new(250.0 * finer * finer, 17.0 * finer * finer)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let controls = Controls {
            size: self.size as f32,
            strength: self.strength as f32,
            gullies: self.gullies as f32,
            crags: self.crags as f32,
            scree: self.scree as f32,
            landslides: self.landslides as f32,
            rock: cx.object(self.rock),
            seed: cx.seed(self.seed),
        };
        let start = self.start.zip(self.start_masks).map(|([change, cover], [gullies, bare])| {
            Detail { change, cover, gullies, bare }.map(|&port| cx.field(port))
        });
        let ladder = Ladder {
            ground: cx.field(self.ground),
            scoured: cx.field(self.scoured),
            controls,
            start,
        };
        let detail = ladder.climb(cx.level, cx.cancel)?;
        if cx.wants("scree") {
            cx.put("scree", detail.scree());
        }
        for (name, field) in [
            ("change", detail.change),
            ("cover", detail.cover),
            ("gullies", detail.gullies),
            ("bare", detail.bare),
        ] {
            cx.put(name, field);
        }
        Ok(())
    }
}
