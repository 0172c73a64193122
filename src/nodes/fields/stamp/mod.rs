//! Puts copies of a shape on the ground. The shape is cut out once, and each copy reads only the
//! samples that it covers.

mod cut;
mod press;

pub use cut::CutStamps;
pub use press::PressStamps;

use crate::data::Points;
use crate::declare::prelude::*;
use crate::objects::shapes::Place;

choice! { StampMode { Add = add, Max = max, Min = min, Replace = replace } }

node! {
    /// Puts the middle of a shape at each point, in their order, with the point's scale and rotation.
    ///
    /// The shape is any field: a formula, an image from `mask`, or a survey from `elevation`. It is
    /// read at the terrain's resolution, so draw it large and scale it down. The cost follows the
    /// area that the copies cover.
    Stamp = stamp(
        /// What to stamp on: heights, a mask or a colour.
        ground: FieldOf<T>,
        /// What to stamp, in the same unit.
        shape: FieldOf<T>,
        /// Where the copies go, as from `random_points`; or a place, or a list of them. Heights are ignored.
        at: Either<Of<Points>, Either<Vec<Place>, [Length; 2]>> = "center()",
        /// How much of the shape is taken, before scaling.
        radius: Length = "min(size()) / 2" where "1mm..",
        /// How a copy meets what is there. `replace` covers it.
        mode: StampMode = "add",
        /// The outer share of the radius, over which a copy fades out.
        edge: Number = "25%" where "0..1",
        /// The middle of the part that is taken.
        from: [Length; 2] = "center()",
        /// Multiplies every point's scale.
        scale: Number = "1" where "0.000001..1000",
        /// Adds to every point's rotation, anticlockwise.
        angle: Angle = "0deg",
        /// A copy's heights are multiplied by its scale to this power: 0 keeps them, and 1 keeps its slopes.
        growth: Number = "0" where "0..2",
        /// Within this radius, before scaling, the ground is first smoothed to the plane of its border, so
        /// that a copy wipes out older ones, as a crater does. It needs the whole map.
        erase: Length = "0m" where "0m..",
        /// Where the ground may change.
        mask: Varying<Number> = "1" where "0..1",
    ) -> FieldOf<T>;
    .example("import std.landforms
        let places = random_points(30, scale: [0.1, 0.8], power: 1)
        stamp(ground, crater(700m), at: places, growth: 1, erase: 800m)").composed()
}

impl Compose for Stamp {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        if self.erase > self.radius {
            return Err(Problem::error("`erase` must be at most `radius`").at(cx.span("erase")));
        }
        let points = match self.at {
            Either::First(_) => cx.argument("at"),
            Either::Second(Either::First(ref places)) if places.is_empty() => {
                return Ok(cx.argument("ground"));
            }
            Either::Second(Either::First(_)) => cx.evaluate("points(at)", &[]),
            Either::Second(Either::Second(_)) => cx.evaluate("points([at])", &[]),
        };
        let cutting =
            ["shape", "radius", "from", "scale", "angle"].map(|name| (name, cx.argument(name)));
        let stamps = cx.call::<CutStamps>(cutting.into_iter().chain([("at", points)]));
        let pressing =
            ["ground", "mode", "edge", "growth", "erase"].map(|name| (name, cx.argument(name)));
        let stamped = cx.call::<PressStamps>(pressing.into_iter().chain([("stamps", stamps)]));
        Ok(match self.mask {
            Term::Const(1.0) => stamped,
            _ => cx.evaluate("mix(ground, stamped, clamp(mask))", &[("stamped", stamped)]),
        })
    }
}
