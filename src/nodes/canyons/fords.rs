//! Joins what the river and the side canyons have cut off from a canyon's routes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::components::Components;
use crate::data::{Cancel, Cancelled, Path, Paths};
use crate::declare::common::IN_MASK;
use crate::declare::prelude::*;
use crate::numerics::neighbours::around;
use crate::numerics::rasterize::sample_vertex;

node! {
    /// Links the parts of a mask by short paths, until it is one piece.
    Fords = link_parts(
        /// The plains and the routes.
        parts: FieldOf<Number>,
        /// Where a link needs no digging.
        floor: FieldOf<Number>,
        /// The routes so far.
        routes: Of<Paths>,
        /// Whether to link them, or only to warn that they are apart.
        join: Bool,
    ) {
        /// The routes, and then the links.
        paths: Of<Paths>,
        /// The links alone.
        links: Of<Paths>,
    };
    .hidden().kernel()
}

/// Held by `the_floor_is_one_piece_on_fifty_seeds`.
impl Kernel for Fords {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(60.0, 4.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let mask = cx.field(self.parts);
        let parts = Components::find(
            cx.grid,
            |sample| mask.values[sample] >= IN_MASK,
            !self.join,
            cx.cancel,
        )?
        .sizes
        .len();
        if !self.join && parts > 1 {
            let message = format!(
                "the canyon's plains and routes are in {parts} pieces, with water between them"
            );
            cx.warn(Problem::warning(message).hint("say `fords: true`"));
        }
        let links = if self.join {
            links(mask, parts, cx.field(self.floor), cx.cancel)?
        } else {
            Vec::new()
        };
        cx.put("paths", Paths { paths: [&cx.object(self.routes).paths[..], &links].concat() });
        cx.put("links", Paths { paths: links });
        Ok(())
    }
}

/// The cost of a step along a side and across a corner, and its factor off the floor.
const STEP: [u64; 2] = [5, 7];
const DIGGING: u64 = 200;

/// Prim's tree: a search spreads from the parts that are joined so far, and each part that it
/// meets is linked by the way that it came, and then searched from at no cost.
fn links(
    mask: &Field,
    parts: usize,
    floor: &Field,
    cancel: &Cancel,
) -> Result<Vec<Path>, Cancelled> {
    let (grid, is_set) = (mask.grid, |sample: usize| mask.values[sample] >= IN_MASK);
    let (mut costs, mut from) = (vec![u64::MAX; grid.samples()], vec![0; grid.samples()]);
    let (mut queue, mut links) = (BinaryHeap::new(), Vec::new());
    queue.extend(
        (0..grid.samples()).find(|&sample| is_set(sample)).map(|first| Reverse((u64::MAX, first))),
    );
    let mut joined = 0;
    while let Some(Reverse((cost, here))) = queue.pop().filter(|_| joined < parts) {
        cancel.check()?;
        if cost > costs[here] {
            continue;
        }
        let mut sources = vec![here];
        if is_set(here) {
            if joined > 0 {
                let mut way = vec![here, from[here]];
                while let Some(&last) = way.last().filter(|&&last| !is_set(last)) {
                    way.push(from[last]);
                }
                links.push(Path::new(
                    way.into_iter().map(|sample| sample_vertex(grid, sample)).collect(),
                    1,
                ));
            }
            (joined, costs[here]) = (joined + 1, 0);
        }
        while let Some(source) = sources.pop() {
            cancel.check()?;
            for (direction, next) in around(source, grid.width(), grid.samples()) {
                let factor = if floor.values[next] >= IN_MASK { 1 } else { DIGGING };
                let same_part = direction < 4 && is_set(source) && is_set(next);
                let cost = if same_part { 0 } else { costs[source] + STEP[direction / 4] * factor };
                if cost < costs[next] {
                    (costs[next], from[next]) = (cost, source);
                    if same_part {
                        sources.push(next);
                    } else {
                        queue.push(Reverse((cost, next)));
                    }
                }
            }
        }
    }
    Ok(links)
}
