//! Small shaded pictures of heights, for `inspect` and `search`.

use crate::data::{Field, Grid};
use crate::formats::raster::rescaled;
use crate::nodes::metrics::Land;
use crate::numerics::math::clamp;

/// Shares of the height range, and their sRGB tints.
const TINTS: [(f32, [f32; 3]); 4] = [
    (0.0, [0.56, 0.68, 0.55]),
    (0.35, [0.80, 0.79, 0.62]),
    (0.7, [0.82, 0.71, 0.58]),
    (1.0, [0.98, 0.97, 0.96]),
];

const VOID: [f32; 3] = [0.75, 0.2, 0.55];

/// The land on square cells, `side` samples along its longer side. Voids stay NaN.
pub fn reduced(land: Land, side: usize) -> Field {
    let cells = [land.width - 1, land.rows() - 1];
    let grid = Grid::covering([0, 1].map(|axis| cells[axis] as f64 * land.spacing[axis]), side);
    rescaled(land.heights, land.width, grid)
}

/// Red, green and blue of `ground`, tinted by height and lit from the north-west, 45° up.
pub fn shaded(ground: &Field) -> [Field; 3] {
    let [low, high] = ground.range();
    let per_metre = (0.5 / ground.grid.cell()) as f32;
    let color = |column: usize, row: usize| {
        let at = |east, south| ground.clamped(column as isize + east, row as isize + south);
        let (east, north) =
            ((at(1, 0) - at(-1, 0)) * per_metre, (at(0, -1) - at(0, 1)) * per_metre);
        let facing =
            (0.5 * (east - north) + 0.5_f32.sqrt()) / (1.0 + east * east + north * north).sqrt();
        if (facing + at(0, 0)).is_nan() {
            return VOID;
        }
        let light = 0.28 + 0.9 * facing.max(0.0);
        let share = clamp((at(0, 0) - low) / (high - low), 0.0, 1.0);
        let stop = TINTS[1..3].partition_point(|tint| tint.0 < share);
        let ((from, below), (to, above)) = (TINTS[stop], TINTS[stop + 1]);
        [0, 1, 2]
            .map(|at| (below[at] + (above[at] - below[at]) * (share - from) / (to - from)) * light)
    };
    [0, 1, 2].map(|channel| Field::from_fn(ground.grid, |column, row| color(column, row)[channel]))
}
