//! A function drawn through points.

use fearless_simd::Level;

use crate::declare::prelude::*;
use crate::declare::{Formula, Pointwise, Worker};
use crate::numerics::{math, vectorized};

const MOST_POINTS: usize = 256;

choice! { Interpolation { Smooth = smooth, Linear = linear, Steps = steps } }

node! {
    /// Reshapes a field by a curve through points. Beyond the first and last point it is level.
    Curve = curve(
        /// Any measure.
        field: FieldOf<T>,
        /// Pairs of an input and its result, in rising order of input; at most 256.
        points: Vec<(T, U)>,
        /// `smooth` is a cubic that never overshoots its points; `steps` holds each result until
        /// the next point.
        mode: Interpolation = "smooth",
    ) -> FieldOf<U>;
    .example("curve(noise(), [[-1, 0m], [0, 80m], [0.3, 700m], [1, 900m]])").pointwise()
}

impl Pointwise for Curve {
    fn operands(&self) -> Vec<Port> {
        vec![self.field]
    }

    fn cost(&self) -> f64 {
        0.15 * self.points.len() as f64
    }

    fn validate(&self) -> Result<(), Problem> {
        if !(1..=MOST_POINTS).contains(&self.points.len()) {
            bail!("there must be 1 to {MOST_POINTS} points, found {}", self.points.len());
        }
        match self.points.windows(2).position(|pair| pair[1].0 < pair[0].0) {
            Some(index) => bail!(
                "the points must be in rising order, but point {} lies before point {}",
                index + 2,
                index + 1
            ),
            None => Ok(()),
        }
    }

    fn prepare(&self, _: &Context) -> Result<Box<dyn Formula>, Problem> {
        let points = &self.points;
        let span = |index: usize| {
            Some((
                points.get(index + 1)?.0 - points[index].0,
                points[index + 1].1 - points[index].1,
            ))
        };
        let secant =
            |index: usize| span(index).filter(|span| span.0 > 0.0).map(|(run, rise)| rise / run);
        // The harmonic mean of the secants on either side keeps the curve monotone (Fritsch and Butland 1984).
        let tangent = |index: usize| match (index.checked_sub(1).and_then(secant), secant(index)) {
            (Some(before), Some(after)) if before * after > 0.0 => {
                2.0 * before * after / (before + after)
            }
            (Some(only), None) | (None, Some(only)) => only,
            _ => 0.0,
        };
        let piece = |(index, &(start, value)): (usize, &(f64, f64))| {
            let (run, rise) =
                span(index).filter(|span| span.0 > 1e-30).unwrap_or((f64::INFINITY, 0.0));
            let [first, second, third] = match self.mode {
                Interpolation::Smooth if run.is_finite() => {
                    let (leaving, arriving) = (tangent(index) * run, tangent(index + 1) * run);
                    [
                        leaving,
                        3.0 * rise - 2.0 * leaving - arriving,
                        leaving + arriving - 2.0 * rise,
                    ]
                }
                Interpolation::Steps => [0.0; 3],
                _ => [rise, 0.0, 0.0],
            };
            Piece {
                start: start as f32,
                per_unit: (1.0 / run) as f32,
                powers: [value, first, second, third].map(|c| c as f32),
            }
        };
        Ok(Box::new(Pieces(points.iter().enumerate().map(piece).collect())))
    }
}

/// A cubic in t = (input - start) x `per_unit`, which holds from `start` until the next piece's.
#[derive(Clone, Copy)]
struct Piece {
    start: f32,
    per_unit: f32,
    powers: [f32; 4],
}

impl Piece {
    #[inline(always)]
    fn over(&self, input: f32, earlier: f32) -> f32 {
        let t = math::min((input - self.start) * self.per_unit, 1.0);
        let [constant, first, second, third] = self.powers;
        let value = ((third * t + second) * t + first) * t + constant;
        if input >= self.start { value } else { earlier }
    }
}

struct Pieces(Vec<Piece>);

impl Formula for Pieces {
    fn sample(&self, _: &Grid, _: usize, _: usize, operands: &[f32]) -> f32 {
        self.0.iter().fold(self.0[0].powers[0], |earlier, piece| piece.over(operands[0], earlier))
    }

    fn wgsl(&self, shader: &mut crate::gpu::Shader, operands: &[String]) -> String {
        shader.include(include_str!("curve.wgsl"));
        let numbers = self
            .0
            .iter()
            .flat_map(|piece| [piece.start, piece.per_unit].into_iter().chain(piece.powers));
        let first = shader.pass([self.0.len() as u32].into_iter().chain(numbers.map(f32::to_bits)));
        format!("curve({first}u, {})", operands[0])
    }

    fn worker(&self, _: Grid, level: Level) -> Worker<'_> {
        Box::new(move |_, operands, out| {
            out.fill(self.0[0].powers[0]);
            vectorized!(
                level,
                for &piece in &self.0 {
                    for (out, &input) in out.iter_mut().zip(operands[0]) {
                        *out = piece.over(input, *out);
                    }
                }
            );
        })
    }
}
