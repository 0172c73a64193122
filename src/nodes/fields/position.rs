//! Where a sample is, and how large the map is.

use crate::declare::prelude::*;
use crate::value::Primitive;

node! {
    /// Each sample's distance east of the map's west edge.
    X = x() -> FieldOf<Length>;
    .example("x() * 0.1").composed()
}

impl Compose for X {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        cx.result_of(Primitive::X, &[])
    }
}

node! {
    /// Each sample's distance north of the map's south edge.
    Y = y() -> FieldOf<Length>;
    .example("y() * 0.1").composed()
}

impl Compose for Y {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        cx.result_of(Primitive::Y, &[])
    }
}

node! {
    /// How far each sample lies east and north of a place. On a map that wraps it is the shortest way,
    /// which jumps at the far side of the map.
    Offset = offset(
        /// The place, as `[x, y]`.
        from: [Varying<Length>; 2] = "center()",
    ) -> [FieldOf<Length>; 2];
    .example("abs(offset([1km, 1km])[0])").formula("
        let way = [x() - from[0], y() - from[1]]
        if wraps() { [way[i] - size()[i] * round(way[i] / size()[i]) for i in 0..1] } else { way }
    ")
}

node! {
    /// Each sample's distance from a place. On a map that wraps it is the shortest way round.
    Distance = distance(
        /// The place, as `[x, y]`; or its x alone, when `y` is given.
        to: Either<[Varying<Length>; 2], Varying<Length>> = "center()",
        /// The place's y, for `distance(x, y)`.
        y: Option<Varying<Length>>,
    ) -> FieldOf<Length>;
    .example("max(900m - distance(center()) * 0.5, 0m)").composed()
}

impl Compose for Distance {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let place = match (self.to, self.y) {
            (Either::First(place), None) => place,
            (Either::Second(x), Some(y)) => [x, y],
            _ => bail!("a place has two coordinates"; hint: "write `distance([1km, 2km])`"),
        };
        let place = Value::list(place.map(|term| Value::Number(Kind::LENGTH, term)));
        let formula = match cx.terrain()?.wraps {
            true => "sqrt(pow(offset(place)[0], 2) + pow(offset(place)[1], 2))",
            false => "sqrt(pow(x() - place[0], 2) + pow(y() - place[1], 2))",
        };
        Ok(cx.evaluate(formula, &[("place", place)]))
    }
}

node! {
    /// The length of the map's longer side.
    Extent = extent() -> Length;
    .example("noise(wavelength: extent() / 8)").formula("max(size()[0], size()[1])")
}

node! {
    /// The map's length from west to east and from south to north, in whole cells.
    Size = size() -> [Length; 2];
    .example("y() / size()[1]").composed()
}

impl Compose for Size {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        Ok(Value::list(cx.terrain()?.grid.extent().map(|side| Value::constant(Kind::LENGTH, side))))
    }
}

node! {
    /// The middle of the map, as `[x, y]`.
    Center = center() -> [Length; 2];
    .example("abs(x() - center()[0])").composed()
}

impl Compose for Center {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        Ok(Value::list(
            cx.terrain()?.declared.map(|side| Value::constant(Kind::LENGTH, side / 2.0)),
        ))
    }
}

node! {
    /// The distance between neighbouring samples of the terrain, also inside `coarse`.
    ///
    /// What depends on it changes with the resolution, so a preview no longer shows the final build.
    CellSize = cell_size() -> Length;
    .example("blur(ground, 2 * cell_size())").composed()
}

impl Compose for CellSize {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        Ok(Value::constant(Kind::LENGTH, cx.terrain()?.grid.cell()))
    }
}

node! {
    /// Whether the terrain says `wrap: true`, for a function that must work on both kinds of map.
    Wraps = wraps() -> Bool;
    .example("if wraps() { ground } else { ground + x() / 10 }").composed()
}

impl Compose for Wraps {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        Ok(Value::constant(Kind::Bool, f64::from(cx.terrain()?.wraps)))
    }
}
