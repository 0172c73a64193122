//! The square of 2ⁿ + 1 nodes a side that diamond-square fills.
//!
//! It starts at the map's south-west corner and spans the longer side, whatever the resolution,
//! so every grid samples the same terrain. Both nodes and samples count east and north here.

use crate::data::Grid;

#[derive(Debug, Clone, Copy)]
pub struct Subdivided {
    /// How many times the square is halved.
    pub depth: u32,
    /// The grid's cells along the same side.
    cells: u32,
}

impl Subdivided {
    /// A grid of 2ⁿ + 1 samples is its own lattice. Any other reads one at least half as fine
    /// again, since interpolating a lattice of nearly its own size shows bands of blur.
    pub fn under(grid: Grid) -> Self {
        let cells = grid.resolution() as u32 - 1;
        let side =
            if cells.is_power_of_two() { cells } else { (cells + cells / 2).next_power_of_two() };
        Self { depth: side.ilog2(), cells }
    }

    pub fn side(&self) -> u32 {
        1 << self.depth
    }

    pub fn is_grid(&self) -> bool {
        self.side() == self.cells
    }

    /// The node at or before a sample, and how far the sample lies towards the next.
    pub fn locate(&self, sample: u32) -> (u32, f32) {
        let (scaled, cells) = (u64::from(sample) << self.depth, u64::from(self.cells));
        ((scaled / cells) as u32, (scaled % cells) as f32 / cells as f32)
    }

    /// No two samples share their nearest node.
    pub fn nearest(&self, sample: u32) -> u32 {
        let (node, beyond) = self.locate(sample);
        node + u32::from(beyond >= 0.5)
    }

    /// Stage 0 sets the corners. Halving number n sets centres in stage 2n - 1, then edge
    /// midpoints in stage 2n.
    pub fn stages(&self) -> usize {
        2 * self.depth as usize + 1
    }

    pub fn stage_of(&self, x: u32, y: u32) -> usize {
        let shift = (x | y | self.side()).trailing_zeros();
        let is_centre = shift < self.depth && (x & y) >> shift & 1 == 1;
        2 * (self.depth - shift) as usize - usize::from(is_centre)
    }

    /// The nodes whose mean a node takes.
    pub fn parents(&self, x: u32, y: u32) -> impl Iterator<Item = [u32; 2]> + use<> {
        let (stage, side) = (self.stage_of(x, y), self.side());
        let reach = (side >> stage.div_ceil(2)) as i32;
        let directions: &[[i32; 2]] = match stage {
            0 => &[],
            _ if stage % 2 == 1 => &[[-1, -1], [1, -1], [-1, 1], [1, 1]],
            _ => &[[-1, 0], [1, 0], [0, -1], [0, 1]],
        };
        let step = move |[east, north]: &[i32; 2]| {
            [x.wrapping_add_signed(east * reach), y.wrapping_add_signed(north * reach)]
        };
        directions.iter().map(step).filter(move |&[x, y]| x <= side && y <= side)
    }
}
