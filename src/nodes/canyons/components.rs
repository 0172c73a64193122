//! The connected parts of a mask.

use std::collections::BTreeSet;
use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::data::{Cancel, Cancelled, Points, Vertex};
use crate::declare::common::IN_MASK;
use crate::declare::prelude::*;
use crate::numerics::nearest_sample::distance_to_samples;
use crate::numerics::neighbours::border;
use crate::numerics::rasterize::sample_vertex;
use crate::numerics::topology::Topology;
use crate::objects::shapes::plain_points;

node! {
    /// Finds the connected parts of a mask, and a point inside each.
    ComponentsOf = components(
        /// Counts where it is at least 0.5.
        mask: FieldOf<Number>,
        /// Whether samples that touch only at a corner are connected.
        diagonal: Bool = "true",
    ) {
        /// Each part's number, from 1 in the north-west; 0 outside the mask.
        labels: FieldOf<Number>,
        /// The area of the part that each sample is in.
        area: FieldOf<Area>,
        /// The place in each part that is farthest from its edge, in the order of the labels.
        points: Of<Points>,
        /// The number of parts.
        count: Count,
    };
    .example("components(ground < mean(ground))").kernel()
}

/// Held by `labels_equal_a_flood_fill`.
impl Kernel for ComponentsOf {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(20.0, 3.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (mask, cell) = (&cx.field(self.mask).values, cx.grid.cell());
        let parts =
            Components::find(cx.grid, |sample| mask[sample] >= IN_MASK, self.diagonal, cx.cancel)?
                .joined(cx.topology());
        if cx.wants("labels") {
            cx.put("labels", parts.map(|part| (part + 1) as f32));
        }
        if cx.wants("area") {
            cx.put("area", parts.map(|part| (parts.sizes[part] as f64 * cell * cell) as f32));
        }
        if cx.wants("points") {
            cx.put("points", plain_points(parts.centres(cx.cancel)?));
        }
        cx.put("count", parts.sizes.len() as f64);
        Ok(())
    }
}

/// Parts are numbered from 0 in the order in which a scan from the north-west meets them.
pub struct Components {
    grid: Grid,
    /// Each unbroken stretch of a row's set samples, and its part.
    runs: Vec<(Range<usize>, usize)>,
    /// The number of samples in each part.
    pub sizes: Vec<usize>,
}

impl Components {
    /// With `diagonal`, samples that touch only at a corner are connected too.
    pub fn find(
        grid: Grid,
        is_set: impl Fn(usize) -> bool,
        diagonal: bool,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let (width, slack) = (grid.width(), usize::from(diagonal));
        let (mut runs, mut sets) = (Vec::<Range<usize>>::new(), UnionFind::<usize>::new_empty());
        let mut above = 0..0;
        for row in 0..grid.height() {
            cancel.check()?;
            let (first, end) = (runs.len(), (row + 1) * width);
            let mut next = row * width;
            while let Some(start) = (next..end).find(|&sample| is_set(sample)) {
                next = (start..end).find(|&sample| !is_set(sample)).unwrap_or(end);
                let number = sets.new_set();
                while !above.is_empty() && runs[above.start].end + width + slack <= start {
                    above.start += 1;
                }
                for other in
                    above.clone().take_while(|&other| runs[other].start + width < next + slack)
                {
                    sets.union(other, number);
                }
                runs.push(start..next);
            }
            above = first..runs.len();
        }

        let (mut part_of_root, mut sizes) = (vec![None; runs.len()], Vec::new());
        let number = |(run, root): (Range<usize>, usize)| {
            let part = *part_of_root[root].get_or_insert_with(|| {
                sizes.push(0);
                sizes.len() - 1
            });
            sizes[part] += run.len();
            (run, part)
        };
        let runs = runs.into_iter().zip(sets.into_labeling()).map(number).collect();
        Ok(Self { grid, runs, sizes })
    }

    /// On a torus, parts that meet across an edge become one.
    fn joined(mut self, topology: Topology) -> Self {
        if !topology.wraps {
            return self;
        }
        let part_at = |sample: usize| {
            let (run, part) =
                self.runs.get(self.runs.partition_point(|run| run.0.end <= sample))?;
            run.contains(&sample).then_some(*part)
        };
        let mut sets = UnionFind::new(self.sizes.len());
        let repeats = BTreeSet::from_iter(
            border(topology.width, topology.samples()).filter(|&i| topology.is_repeat(i)),
        );
        for (part, repeat) in repeats.into_iter().filter_map(|i| Some((part_at(i)?, i))) {
            self.sizes[part] -= 1;
            sets.union(part, part_at(topology.original(repeat)).unwrap_or(part));
        }
        let (mut number_of_root, mut sizes) = (vec![None; self.sizes.len()], Vec::new());
        let number = |(root, size): (usize, usize)| {
            let number = *number_of_root[root].get_or_insert(sizes.len());
            sizes.resize(sizes.len().max(number + 1), 0);
            sizes[number] += size;
            number
        };
        let numbers = Vec::from_iter(sets.into_labeling().into_iter().zip(self.sizes).map(number));
        self.runs.iter_mut().for_each(|run| run.1 = numbers[run.1]);
        Self { sizes, ..self }
    }

    /// Gives each part's samples the value for its number, and the others zero.
    pub fn map(&self, value: impl Fn(usize) -> f32) -> Field {
        let mut field = Field::zeros(self.grid);
        self.runs.iter().for_each(|(run, part)| field.values[run.clone()].fill(value(*part)));
        field
    }

    /// The sample of each part that is farthest from the part's edge and the map's. A centroid
    /// would fall outside a ring or a crescent.
    pub fn centres(&self, cancel: &Cancel) -> Result<Vec<Vertex>, Cancelled> {
        let (grid, inside) = (self.grid, self.map(|_| 1.0));
        let depth = distance_to_samples(grid, |sample| inside.values[sample] == 0.0, cancel)?;
        let (width, cell) = (grid.width(), grid.cell() as f32);
        let mut deepest = vec![(0, -1.0); self.sizes.len()];
        for (run, part) in &self.runs {
            let row = run.start / width;
            for sample in run.clone() {
                let column = sample - row * width;
                let margin = (column + 1).min(width - column).min(row + 1).min(grid.height() - row);
                let depth = depth.values[sample].min(margin as f32 * cell);
                if depth > deepest[*part].1 {
                    deepest[*part] = (sample, depth);
                }
            }
        }
        Ok(deepest.into_iter().map(|(sample, _)| sample_vertex(grid, sample)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::random::hash;
    use crate::numerics::search::{moves, steps_from};

    #[test]
    fn labels_equal_a_flood_fill() {
        let (grid, moves) = (Grid::new(31, 23, 1.0), moves(1));
        for (seed, diagonal) in (0..20).map(|seed| (seed, seed % 2 == 0)) {
            let is_set = |sample: usize| hash(seed, sample as u32) % 100 < 25 + 2 * seed;
            let (mut labels, mut count) = (Field::zeros(grid), 0.0);
            for start in (0..grid.samples()).filter(|&start| is_set(start)) {
                count += f32::from(labels.values[start] == 0.0);
                let mut stack = vec![start];
                while let Some(sample) = stack.pop() {
                    if is_set(sample) && labels.values[sample] == 0.0 {
                        labels.values[sample] = count;
                        let steps = steps_from(sample, [31, 23], &moves);
                        stack.extend(
                            steps
                                .filter(|step| diagonal || step.2.length == 1.0)
                                .map(|step| step.1),
                        );
                    }
                }
            }
            let parts = Components::find(grid, is_set, diagonal, &Cancel::default()).unwrap();
            assert_eq!(parts.map(|part| part as f32 + 1.0), labels);
        }
    }

    #[test]
    fn a_rings_point_lies_in_the_ring() {
        let square =
            |sample: usize| (sample % 41).abs_diff(20).pow(2) + (sample / 41).abs_diff(20).pow(2);
        let ring = |sample| (100..=256).contains(&square(sample));
        let parts =
            Components::find(Grid::new(41, 41, 1.0), ring, true, &Cancel::default()).unwrap();
        let [centre] = parts.centres(&Cancel::default()).unwrap()[..] else { panic!("one part") };
        assert!((12.0..14.0).contains(&libm::hypot(centre.x - 20.0, centre.y - 20.0)));
    }
}
