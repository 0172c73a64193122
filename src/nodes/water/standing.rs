//! Standing water: the sea and lakes.

use fearless_simd::Level;

use crate::data::{Cancel, Cancelled, Field};
use crate::declare::Context;
use crate::diag::Problem;
use crate::numerics::flow::{Surface, try_filled};
use crate::numerics::topology::Topology;

#[derive(Clone, Copy)]
pub struct Sea {
    pub level: f32,
    /// Whether ground exactly at the level is under it.
    pub at_level: bool,
}

impl Sea {
    pub fn covers(&self, height: f32) -> bool {
        height < self.level || (self.at_level && height == self.level)
    }

    /// Which samples it floods from `starts`. Hollows that it cannot reach stay dry.
    pub fn reach(
        &self,
        ground: &Field,
        topology: Topology,
        starts: &[usize],
        cancel: &Cancel,
    ) -> Result<Vec<bool>, Cancelled> {
        let mut low = vec![false; ground.values.len()];
        cancel.update(&mut low, |i, low| *low = self.covers(ground.values[i]))?;
        let mut wet = vec![false; low.len()];
        for &start in starts {
            cancel.each(
                take_connected(&mut low, topology, topology.original(start), cancel)?,
                |i| wet[i] = true,
            )?;
        }
        Ok(wet)
    }
}

/// Which depressions hold a lake.
#[derive(Clone, Copy)]
pub struct Lakes {
    pub min_area: f64,
    pub min_depth: f32,
    /// Ground at or below this takes water away. Minus infinity for no sea.
    pub sea: f32,
    pub wraps: bool,
}

impl Lakes {
    pub fn topology(&self, ground: &Field) -> Topology {
        Topology::of(ground.grid, self.wraps)
    }

    /// The surface of each lake, level with its outlet, and the ground itself elsewhere.
    pub fn surface(
        &self,
        ground: &Field,
        level: Level,
        cancel: &Cancel,
    ) -> Result<Field, Cancelled> {
        let mut surface = try_filled(
            Surface::new(&ground.values, self.topology(ground), self.sea),
            level,
            cancel,
        )?;
        self.drain_puddles(ground, &mut surface, cancel)?;
        Ok(Field::new(ground.grid, surface))
    }

    /// Takes what is too small or shallow for a lake out of `filled`.
    pub(super) fn drain_puddles(
        &self,
        ground: &Field,
        filled: &mut [f32],
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let mut wet = vec![false; filled.len()];
        cancel.update(&mut wet, |i, wet| *wet = filled[i] > ground.values[i])?;
        let cell_area = ground.grid.cell() * ground.grid.cell();
        let topology = self.topology(ground);
        for start in 0..wet.len() {
            cancel.check()?;
            if !wet[start] || topology.is_repeat(start) {
                continue;
            }
            let (body, mut is_deep) = (take_connected(&mut wet, topology, start, cancel)?, false);
            cancel.each(&body, |&i| is_deep |= filled[i] - ground.values[i] >= self.min_depth)?;
            if !is_deep || (body.len() as f64) * cell_area < self.min_area {
                cancel.each(body, |i| filled[i] = ground.values[i])?;
            }
        }
        topology.close(filled);
        Ok(())
    }
}

/// Clears the 8-connected set of `wet` samples that holds `start`, and returns it.
fn take_connected(
    wet: &mut [bool],
    topology: Topology,
    start: usize,
    cancel: &Cancel,
) -> Result<Vec<usize>, Cancelled> {
    let mut body = Vec::from_iter(std::mem::take(&mut wet[start]).then_some(start));
    let mut visited = 0;
    while let Some(&i) = body.get(visited) {
        cancel.check()?;
        visited += 1;
        for j in topology.around(i) {
            if wet[j] {
                wet[j] = false;
                body.push(j);
            }
        }
    }
    Ok(body)
}

/// Gives the results `mask`, `depth` and `surface`.
pub fn put_water(
    cx: &Context,
    ground: &Field,
    surface: Field,
    is_wet: impl Fn(usize) -> bool + Sync,
) -> Result<(), Problem> {
    let samples = ground.values.len();
    if cx.wants("mask") {
        cx.put("mask", Field::new(cx.grid, cx.cancel.tabulate(samples, |i| f32::from(is_wet(i)))?));
    }
    if cx.wants("depth") {
        let depths = cx.cancel.tabulate(samples, |i| surface.values[i] - ground.values[i])?;
        cx.put("depth", Field::new(cx.grid, depths));
    }
    cx.put("surface", surface);
    Ok(())
}
