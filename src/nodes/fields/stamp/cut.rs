//! Cuts the shape out of its field, and lists its copies. Only this step needs the whole map.

use serde::{Deserialize, Serialize};

use crate::data::{Points, Window};
use crate::declare::prelude::*;
use crate::nodes::fields::transform::direction;
use crate::numerics::sampling::tabulate;
use crate::objects::shapes::map_bounds;

/// A shape, and where its copies go.
#[derive(Serialize, Deserialize)]
pub struct Stamps {
    /// The shape, then with every second sample of the one before, so that a small copy is not aliased.
    pub levels: Vec<Field>,
    /// The column and row of the shape's middle in the first level.
    pub middle: [f64; 2],
    /// Metres between the first level's samples.
    pub cell: f64,
    pub radius: f64,
    pub placings: Vec<Placing>,
}

/// One copy.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Placing {
    pub place: [f64; 2],
    pub scale: f64,
    /// The cosine and sine of its turn.
    pub direction: [f64; 2],
}

impl Object for Stamps {
    const NAME: &'static str = "Stamps";

    fn bytes(&self) -> usize {
        self.levels.iter().map(|level| size_of_val(&level.values[..])).sum::<usize>()
            + size_of_val(&self.placings[..])
    }
}

node! {
    /// The first step of `stamp`.
    CutStamps = cut_stamps(
        shape: FieldOf<T>,
        at: Of<Points>,
        radius: Length,
        from: [Length; 2],
        scale: Number,
        angle: Angle,
    ) -> Of<Stamps>;
    .hidden().kernel()
}

impl CutStamps {
    /// The window of the map that holds the shape.
    fn part(&self, grid: &Grid) -> Grid {
        /// Cells beyond the radius that interpolation reads.
        const MARGIN: usize = 3;
        let middle = grid.whole().locate(self.from[0], self.from[1]);
        let [column, row] =
            [0, 1].map(|axis| (middle[axis] as usize).min(grid.map_size()[axis] - 1));
        let reach = ((self.radius / grid.cell()) as usize).saturating_add(MARGIN);
        grid.through(Window { column, row, width: 1, height: 1 }).grown(reach)
    }
}

/// Every second sample, after smoothing by 1 2 1 along both axes.
fn halved(field: &Field) -> Field {
    let size = [field.width(), field.height()].map(|side| side / 2 + 1);
    let smooth = |[before, at, after]: [f32; 3]| at + 0.25 * ((before - at) + (after - at));
    let values = tabulate(size, |column, row| {
        let near =
            |right, down| field.clamped(2 * column as isize + right, 2 * row as isize + down);
        smooth([-1, 0, 1].map(|down| smooth([-1, 0, 1].map(|right| near(right, down)))))
    });
    Field::new(Grid::new(size[0], size[1], 1.0), values)
}

/// Held by `a_stamp_equals_its_shape_moved_turned_and_scaled`, `a_small_copy_averages_what_it_cannot_show`.
impl Kernel for CutStamps {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, grid: &Grid) -> Cost {
        Cost::new(3.0 * self.part(grid).samples() as f64 / grid.samples() as f64, 0.0)
    }

    fn object_bytes(&self, grid: &Grid) -> u64 {
        // The coarser levels add a third.
        (self.part(grid).samples() * size_of::<f32>()) as u64 * 4 / 3
    }

    fn validate(&self, grid: &Grid) -> Result<(), Problem> {
        let margin = grid.cell();
        if self.from.iter().zip(grid.extent()).any(|(&at, side)| at < -margin || at > side + margin)
        {
            bail!("`from` is off the map"; hint: "{}", map_bounds(grid));
        }
        Ok(())
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (grid, points) = (cx.grid, &cx.object(self.at).points);
        cx.hold(self.object_bytes(&grid) + (points.len() * size_of::<Placing>()) as u64)?;
        let part = self.part(&grid);
        let mut levels = vec![cx.field(self.shape).cropped(part)];
        while let Some(last) = levels.last().filter(|last| last.width().max(last.height()) > 2) {
            levels.push(halved(last));
        }
        let placings = points.iter().map(|point| Placing {
            place: [point.x, point.y],
            scale: f64::from(point.scale) * self.scale,
            direction: direction(f64::from(point.rotation) + self.angle),
        });
        cx.give(Stamps {
            levels,
            middle: part.locate(self.from[0], self.from[1]),
            cell: grid.cell(),
            radius: self.radius,
            placings: placings.filter(|placing| placing.scale > 0.0).collect(),
        })
    }
}
