//! How much of the sky the ground hides.

use rayon::prelude::*;

use crate::declare::prelude::*;
use crate::numerics::{math, vectorized};

const DIRECTIONS: usize = 16;
const STEPS: usize = 8;

node! {
    /// The share of the sky that the surrounding ground hides: 0 on a plain or a summit, more in a gorge.
    ///
    /// It is the mean sine of the horizon's height in 16 directions, each sampled at 8 distances.
    Occlusion = occlusion(
        /// Heights.
        ground: FieldOf<Length>,
        /// How far to look.
        radius: Length = "extent() / 20" where "0m..",
    ) -> FieldOf<Number>;
    .example("occlusion(ground)").kernel()
}

/// A sample that is looked at.
#[derive(Clone, Copy)]
struct Probe {
    east: isize,
    south: isize,
    per_metre: f32,
}

impl Occlusion {
    fn reach(&self, grid: &Grid) -> f64 {
        (self.radius / grid.cell()).clamp(1.0, grid.resolution() as f64)
    }

    /// Close together nearby, where the horizon changes fastest.
    fn probes(&self, grid: &Grid) -> Vec<Probe> {
        let probe = |index: usize| {
            let bearing = (index / STEPS) as f32 * (360.0 / DIRECTIONS as f32);
            let along = (index % STEPS + 1) as f64 / STEPS as f64;
            let cells = (self.reach(grid) * along * along).max(1.0) as f32;
            let [east, south] =
                [math::sin(bearing), -math::cos(bearing)].map(|part| (part * cells).round());
            Probe {
                east: east as isize,
                south: south as isize,
                per_metre: 1.0 / ((east * east + south * south).sqrt() * grid.cell() as f32),
            }
        };
        (0..DIRECTIONS * STEPS).map(probe).collect()
    }
}

#[inline(always)]
fn hidden_share(tangent: f32) -> f32 {
    tangent / (1.0 + tangent * tangent).sqrt() * (1.0 / DIRECTIONS as f32)
}

impl Kernel for Occlusion {
    fn footprint(&self, grid: &Grid) -> Footprint {
        Footprint::Local(self.reach(grid).ceil() as usize)
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(20.0, 0.0)
    }

    fn gpu(&self) -> Option<&dyn GpuKernel> {
        Some(self)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, probes, width) =
            (cx.field(self.ground), self.probes(&cx.grid), cx.grid.width());
        let mut result = Field::zeros(cx.grid);
        let rows = result.values.par_chunks_mut(width).enumerate();
        rows.try_for_each_init(
            || vec![0.0; width],
            |horizon, (row, out)| {
                let here = ground.row(row);
                vectorized!(
                    cx.level,
                    for ray in probes.chunks(STEPS) {
                        horizon.fill(0.0);
                        for &Probe { east, south, per_metre } in ray {
                            let there = ground
                                .row(row.saturating_add_signed(south).min(ground.height() - 1));
                            // Before `first` and from `end` on, the probe falls off the edge.
                            let [first, end] = [-east, width as isize - east]
                                .map(|column| column.clamp(0, width as isize) as usize);
                            for (columns, edge) in
                                [(0..first, there[0]), (end..width, there[width - 1])]
                            {
                                for (horizon, here) in
                                    horizon[columns.clone()].iter_mut().zip(&here[columns])
                                {
                                    *horizon = math::max((edge - here) * per_metre, *horizon);
                                }
                            }
                            let shifted = &there[first.saturating_add_signed(east).min(width)..];
                            for ((horizon, here), there) in
                                horizon[first..end].iter_mut().zip(&here[first..]).zip(shifted)
                            {
                                *horizon = math::max((there - here) * per_metre, *horizon);
                            }
                        }
                        for (out, &horizon) in out.iter_mut().zip(horizon.iter()) {
                            *out += hidden_share(horizon);
                        }
                    }
                );
                cx.cancel.check()
            },
        )?;
        cx.give(result)
    }

    fn run_plain(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, probes) = (cx.field(self.ground), self.probes(&cx.grid));
        cx.give(Field::from_fn(cx.grid, |column, row| {
            let rise = |probe: &Probe| {
                ground.clamped(column as isize + probe.east, row as isize + probe.south)
                    - ground.at(column, row)
            };
            let horizon = |ray: &[Probe]| {
                ray.iter()
                    .fold(0.0, |highest, probe| math::max(rise(probe) * probe.per_metre, highest))
            };
            probes.chunks(STEPS).fold(0.0, |sum, ray| sum + hidden_share(horizon(ray)))
        }))
    }
}

impl GpuKernel for Occlusion {
    fn run_gpu(&self, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem> {
        let probes: Vec<_> = self
            .probes(&cx.grid)
            .iter()
            .map(|probe| [probe.east as f32, probe.south as f32, probe.per_metre, 0.0])
            .collect();
        let (ground, result) = (gpu.field(self.ground), gpu.blank());
        gpu.dispatch(Dispatch {
            shader: include_str!("occlusion.wgsl"),
            entry: "main",
            params: bytemuck::cast_slice(&probes),
            buffers: &[("ground", &ground), ("result", &result)],
            threads: [cx.grid.width(), cx.grid.height()],
            nanoseconds: 100.0,
        })?;
        gpu.put("", result);
        Ok(())
    }
}
