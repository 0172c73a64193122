//! The `roads` node.

use super::{Country, RoadSettings, cut_and_fill, network, under_water};
use crate::data::{Paths, Points};
use crate::declare::prelude::*;
use crate::numerics::math;

node! {
    /// Joins places with roads that keep to a grade, and cuts and fills the ground under them.
    ///
    /// The main road runs from the first place to the second. Each later place gets a narrower road
    /// from the cheapest point of those already built. Steep ground is climbed in hairpins, and
    /// water is bridged where going round would cost more.
    Roads = roads(
        /// Heights.
        ground: FieldOf<Length>,
        /// The places to join, as points or as a list of `[east, north]`.
        through: Either<Of<Points>, Vec<[Length; 2]>>,
        /// The steepest climb, as rise over run (`10%`) or as an angle.
        max_grade: Either<Value, T> = "10%",
        /// No road passes where this is above zero.
        avoid: Option<FieldOf<Number>>,
        /// The depth of lakes and rivers. A metre of bridge costs as much as 25 of road.
        water: Option<FieldOf<Length>>,
        /// Added to the cost of a metre of road, which is 1 on level ground.
        cost: Option<FieldOf<Number>>,
        /// Of the main road. The others are 70% as wide.
        width: Length = "7m" where "0.5m..200m",
        /// The slope of cuts and fills.
        bank: Angle = "45deg" where "10deg..80deg",
    ) {
        /// The ground with level beds and banks.
        height: FieldOf<Length>,
        /// The centre lines, with their heights. The main road has order 1, the others 2.
        paths: Of<Paths>,
        /// 1 on the roads, fading to 0 within a cell; made for `scatter`'s `avoid`.
        mask: FieldOf<Number>,
    };
    .example("roads(ground, through: [[1km, 1km], [3km, 2.5km]], max_grade: 12%)").kernel()
}

impl Roads {
    fn settings(&self) -> Result<RoadSettings, Problem> {
        let Either::First(grade) = &self.max_grade else {
            unreachable!("any value fits the first")
        };
        let max_grade = match *grade {
            Value::Number(Kind::ANGLE, Term::Const(angle)) if angle.abs() < 90.0 => {
                (math::sin(angle as f32) / math::cos(angle as f32)).into()
            }
            Value::Number(kind, Term::Const(grade)) if !kind.has_unit() => grade,
            _ => f64::NAN,
        };
        if !(0.001..=1.0).contains(&max_grade) {
            bail!("`max_grade` must be in the range 0.1%..100%, found {}", grade.spell(); hint: "write it as `10%` or `6deg`");
        }
        Ok(RoadSettings { max_grade, width: self.width, bank: self.bank as f32 })
    }
}

/// Held by `level_ground_gets_a_straight_road_in_any_direction`.
impl Kernel for Roads {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Itself
    }

    fn cost(&self, grid: &Grid) -> Cost {
        // The search has a grid of its own, of about the same size for every map.
        let per_sample = 1.0 / grid.samples() as f64;
        Cost::new(2.0 + 3e8 * per_sample, 1e7 * per_sample)
    }

    fn validate(&self, _: &Grid) -> Result<(), Problem> {
        let measured = matches!(self.max_grade, Either::First(Value::Number(_, Term::Scalar(_))));
        if measured { Ok(()) } else { self.settings().map(drop) }
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let [avoid, water, cost] =
            [self.avoid, self.water, self.cost].map(|port| port.map(|port| cx.field(port)));
        let site = Country { ground: cx.field(self.ground), avoid, water, cost };
        let places = match &self.through {
            Either::First(points) => {
                cx.object(*points).points.iter().map(|point| [point.x, point.y]).collect()
            }
            Either::Second(places) => places.clone(),
        };
        let settings = self.settings()?;
        let paths = network(&site, &places, &settings, |bytes| cx.hold(bytes))?;
        under_water(&site, &places).into_iter().for_each(|warning| cx.warn(warning));
        if cx.wants("height") || cx.wants("mask") {
            let (height, mask) =
                cut_and_fill(&site, &paths, cx.topology(), &settings, |bytes| cx.hold(bytes))?;
            cx.put("height", height);
            cx.put("mask", mask);
        }
        cx.put("paths", paths);
        Ok(())
    }
}
