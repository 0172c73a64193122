//! A coordinate of a moved frame.

use fearless_simd::Level;

use crate::declare::prelude::*;
use crate::declare::{Formula, Pointwise, Worker};
use crate::numerics::vectorized;

node! {
    /// `terms[0] * x() + terms[1] * y() + terms[2]`, in double precision and so rounded only once.
    Plane = plane(terms: [Number; 3]) -> FieldOf<Length>;
    .hidden().pointwise()
}

impl Pointwise for Plane {
    fn operands(&self) -> Vec<Port> {
        Vec::new()
    }

    fn cost(&self) -> f64 {
        0.2
    }

    fn prepare(&self, _: &Context) -> Result<Box<dyn Formula>, Problem> {
        Ok(Box::new(Self { terms: self.terms }))
    }
}

impl Formula for Plane {
    fn sample(&self, grid: &Grid, column: usize, row: usize, _: &[f32]) -> f32 {
        let [east, north, offset] = self.terms;
        (east * grid.x(column) + (north * grid.y(row) + offset)) as f32
    }

    fn worker(&self, strip: Grid, level: Level) -> Worker<'_> {
        let [east, north, offset] = self.terms;
        let across: Vec<_> = (0..strip.width()).map(|column| east * strip.x(column)).collect();
        Box::new(move |block, _, out| {
            for (out, row) in out.chunks_exact_mut(block.stride).zip(block.first_row..) {
                let down = north * strip.y(row) + offset;
                vectorized!(
                    level,
                    for (out, across) in out.iter_mut().zip(&across) {
                        *out = (across + down) as f32;
                    }
                );
            }
        })
    }

    fn wgsl(&self, shader: &mut crate::gpu::Shader, _: &[String]) -> String {
        let first = shader.pass(self.terms.map(|term| (term as f32).to_bits()));
        let [east, north, offset] = [0, 1, 2].map(|nth| format!("number({}u)", first + nth));
        format!("dot(vec2({east}, {north}), vec2<f32>(place) * grid.cell) + {offset}")
    }
}
