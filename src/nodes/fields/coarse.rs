//! Computing part of a recipe on a coarser grid.

use rayon::prelude::*;

use crate::declare::prelude::*;
use crate::numerics::sampling::{cubic_weights, spline};
use crate::numerics::topology::Topology;
use crate::numerics::{math, vectorized};

node! {
    /// Computes a field on a coarser grid, and enlarges it smoothly.
    ///
    /// Everything that the field depends on runs at that resolution. Use it for the large forms of
    /// a slow or whole-map node, and add fine detail afterwards. Of a record, each field is enlarged,
    /// and paths, points and soils are left out. A true-or-false field becomes a soft mask. On a map that is
    /// not square, the coarse grid may reach up to one of its cells past the north or east edge.
    Coarse = coarse(
        /// A field, a colour, or a node's record of results.
        field: Either<Value, FieldOf<T>>,
        /// Samples along the longer side. If the terrain has no more, nothing changes.
        resolution: Count = "513" where "2..65537",
    ) -> Either<FieldOf<T>, Value>;
    .example("coarse(ground, 17)").composed()
}

impl Compose for Coarse {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let value = cx.argument("field");
        if !matches!(value.principal(), Value::Number(..) | Value::Color(_)) {
            return Err(Problem::error(format!("`coarse` takes a field, found `{}`", value.ty()))
                .at(cx.span("field")));
        }
        // Objects are left out of a record: they may be bound to their grid.
        let value = match &value {
            Value::Record(record) => Value::record(
                record
                    .members
                    .iter()
                    .filter(|member| !matches!(member.1, Value::Object(..)))
                    .cloned(),
            ),
            _ => value,
        };
        // A mask's edge is soft once enlarged, and its type must not depend on whether it is.
        let value = value.map_leaves(&mut |leaf| match leaf {
            Value::Number(Kind::Bool, term @ Term::Field(_)) => Value::Number(Kind::NUMBER, *term),
            other => other.clone(),
        });
        if self.resolution >= cx.terrain()?.grid.resolution() {
            return Ok(value);
        }
        let mut enlarge = |term| match term {
            Term::Const(_) => term,
            Term::Scalar(port) => Term::Scalar(cx.host.at_resolution(port, self.resolution)),
            Term::Field(port) => {
                let small = Value::Number(
                    Kind::NUMBER,
                    Term::Field(cx.host.at_resolution(port, self.resolution)),
                );
                if let Value::Number(_, large) = cx.call::<Resample>([("field", small)]) {
                    large
                } else {
                    term
                }
            }
        };
        Ok(value.map_terms(&mut enlarge))
    }
}

node! {
    /// Brings a whole field from its own grid onto this node's.
    Resample = resample(field: FieldOf<Number>) -> FieldOf<Number>;
    .hidden().kernel()
}

/// The source sample at or before a place on one axis, and the weights around it.
fn locate(position: f64, len: usize) -> (usize, [f32; 3]) {
    let position = position.clamp(0.0, (len - 1) as f64);
    let index = (position as usize).min(len - 2);
    (index, cubic_weights((position - index as f64) as f32))
}

/// Continues a line straight beyond both ends, which keeps slopes at the edges.
fn extend(line: &mut [f32]) {
    let last = line.len() - 1;
    line[0] = 2.0 * line[1] - line[2];
    line[last] = 2.0 * line[last - 1] - line[last - 2];
}

/// Held by `enlarging_and_displacing_are_exact_on_a_parabola`.
impl Kernel for Resample {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(0)
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(2.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (source, grid) = (cx.field(self.field), cx.grid);
        // A cubic overshoots, and a mask or a depth must not leave its range.
        let [low, high] = source.range();
        if cx.terrain.wraps {
            let mut values =
                Topology::of(source.grid, true).stretched(&source.values, grid.map_size());
            cx.cancel.update(&mut values, |_, value| *value = math::clamp(*value, low, high))?;
            return cx.give(Field::new(grid, values));
        }
        let columns: Vec<_> = (0..grid.width())
            .map(|column| locate(source.grid.locate(grid.x(column), 0.0)[0], source.width()))
            .collect();
        let mut result = Field::zeros(grid);
        let rows = result.values.par_chunks_mut(grid.width()).enumerate();
        rows.for_each_init(
            || vec![0.0; source.width() + 2],
            |line, (row, out)| {
                let (at, weights) =
                    locate(source.grid.locate(0.0, grid.y(row))[1], source.height());
                let (is_first, is_last) = (at == 0, at + 2 == source.height());
                let [before, here, after, beyond] =
                    [at.saturating_sub(1), at, at + 1, at + 2 - usize::from(is_last)]
                        .map(|row| source.row(row));
                vectorized!(cx.level, {
                    for (out, (((&before, &here), &after), &beyond)) in
                        line[1..].iter_mut().zip(before.iter().zip(here).zip(after).zip(beyond))
                    {
                        let before = if is_first { 2.0 * here - after } else { before };
                        let beyond = if is_last { 2.0 * after - here } else { beyond };
                        *out = spline([before, here, after, beyond], weights);
                    }
                    extend(line);
                    for (out, &(at, weights)) in out.iter_mut().zip(&columns) {
                        *out = math::clamp(
                            spline([line[at], line[at + 1], line[at + 2], line[at + 3]], weights),
                            low,
                            high,
                        );
                    }
                });
            },
        );
        cx.give(result)
    }
}
