//! A tree's branching, by space colonization.

use super::crown::Crown;
use crate::data::{Cancel, Cancelled};
use crate::numerics::random;
use crate::numerics::vector::{Vec3, vec3};

/// More nodes than this make a model that no engine wants, and take seconds.
pub const MOST_NODES: usize = 100_000;
/// Random pulls, beside a pull of 1 along the way: a trunk stays nearly straight, and a branch kinks.
const TRUNK_WOBBLE: f32 = 0.12;
const BRANCH_WOBBLE: f32 = 0.4;
/// The share of a step by which a new node must come nearer to a point, so that growth ends.
const LEAST_GAIN: f32 = 0.05;

#[derive(Debug, Clone, PartialEq)]
pub struct Growth {
    pub points: usize,
    pub step: f32,
    pub influence: f32,
    pub kill: f32,
    /// The share of the crown's height that the trunk climbs before branches start.
    pub leader: f32,
    /// A pull upward, or downward if negative, beside a pull of 1 by the points.
    pub lift: f32,
    /// From 0 for a full crown to 1 for one with many bites taken out.
    pub gaps: f32,
}

/// Nodes joined toward the root, which is the first and its own parent. A parent comes before its
/// children.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Skeleton {
    pub positions: Vec<Vec3>,
    pub parents: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stunted {
    TooManyNodes,
    Cancelled,
}

impl From<Cancelled> for Stunted {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// Space colonization (Runions, Lane and Prusinkiewicz 2007).
///
/// Each point pulls its nearest node within `influence`; a pulled node grows one `step` along the
/// normalised sum of the pulls; points within `kill` of a node go. Where pulls cancel, the node
/// heads for its nearest point, and a point that no step brings nearer is dropped, so every
/// round makes progress. Nodes are kept inside the crown. When nothing is in reach the top of
/// the tree climbs; growth stops when no point is left above it.
///
/// Each new node meets every point, so the time is their product. Branches may cross.
pub fn colonize(
    crown: &Crown,
    growth: &Growth,
    seed: u32,
    cancel: &Cancel,
) -> Result<Skeleton, Stunted> {
    let mut colony = Colony {
        crown,
        growth,
        seed,
        skeleton: Skeleton { positions: vec![Vec3::ZERO], parents: vec![0] },
        points: Attractors::new(&crown.fill_with_gaps(growth.points, growth.gaps, seed)),
        apex: 0,
    };
    let leader_top = crown.bottom + (crown.top - crown.bottom) * growth.leader;
    while colony.skeleton.positions[colony.apex].z < leader_top || colony.apex == 0 {
        if !colony.climb()? {
            break;
        }
    }
    loop {
        cancel.check()?;
        colony.points.remove_within(growth.kill.max(growth.step * 0.5));
        if colony.branch(cancel)? {
            continue;
        }
        let apex = colony.skeleton.positions[colony.apex].z;
        if !(colony.points.axes[2].iter().any(|&z| z > apex) && colony.climb()?) {
            return Ok(colony.skeleton);
        }
    }
}

struct Colony<'a> {
    crown: &'a Crown,
    growth: &'a Growth,
    seed: u32,
    skeleton: Skeleton,
    points: Attractors,
    /// The highest node.
    apex: usize,
}

impl Colony<'_> {
    fn add(&mut self, position: Vec3, parent: usize) -> Result<(), Stunted> {
        let node = self.skeleton.positions.len();
        if node == MOST_NODES {
            return Err(Stunted::TooManyNodes);
        }
        if position.z > self.skeleton.positions[self.apex].z {
            self.apex = node;
        }
        self.skeleton.positions.push(position);
        self.skeleton.parents.push(parent);
        // The bare trunk does not branch.
        if position.z >= self.crown.bottom {
            self.points.meet(position, node as u32);
        }
        Ok(())
    }

    fn wobble(&self, node: usize) -> Vec3 {
        [0, 1, 2]
            .map(|axis| random::signed_unit(random::hash_2d(!self.seed, node as u32, axis)))
            .into()
    }

    /// Grows the apex one step up the crown's axis, unless it is at the top.
    fn climb(&mut self) -> Result<bool, Stunted> {
        let (from, step) = (self.skeleton.positions[self.apex], self.growth.step);
        if from.z >= self.crown.top {
            return Ok(false);
        }
        let aim = self.crown.section(from.z + step * 4.0).0;
        let heading =
            (aim - from).unit() + self.wobble(self.apex) * vec3(TRUNK_WOBBLE, TRUNK_WOBBLE, 0.0);
        let mut next = from + heading.unit() * step;
        next.z = next.z.max(from.z + step * 0.25);
        if next.z >= self.crown.bottom {
            next = self.crown.confine(next);
        }
        self.add(next, self.apex)?;
        Ok(true)
    }

    /// Grows every pulled node. Returns whether there was one.
    fn branch(&mut self, cancel: &Cancel) -> Result<bool, Stunted> {
        let reach = self.growth.influence * self.growth.influence;
        let pulling = (0..self.points.nearest.len()).filter(|&i| self.points.squared[i] <= reach);
        let mut pulls: Vec<(u32, usize)> = pulling.map(|i| (self.points.nearest[i], i)).collect();
        pulls.sort_unstable();
        for group in pulls.chunk_by(|a, b| a.0 == b.0) {
            cancel.check()?;
            let node = group[0].0 as usize;
            let from = self.skeleton.positions[node];
            let offset = |i: usize| self.points.position(i) - from;
            let step = |heading: Vec3| self.crown.confine(from + heading.unit() * self.growth.step);
            let gains = |next: Vec3, i: usize| {
                (self.points.position(i) - next).length()
                    < offset(i).length() - self.growth.step * LEAST_GAIN
            };
            let sum = group.iter().fold(Vec3::ZERO, |sum, &(_, i)| sum + offset(i).unit());
            let shared =
                step(sum.unit() + Vec3::UP * self.growth.lift + self.wobble(node) * BRANCH_WOBBLE);
            let nearest =
                group.iter().map(|pull| pull.1).min_by_key(|&i| offset(i).length().to_bits());
            let nearest = nearest.expect("a group has a point");
            let direct = step(offset(nearest));
            if group.iter().any(|&(_, i)| gains(shared, i)) {
                self.add(shared, node)?;
            } else if gains(direct, nearest) {
                self.add(direct, node)?;
            } else {
                self.points.squared[nearest] = 0.0;
            }
        }
        Ok(!pulls.is_empty())
    }
}

/// The points left, each with its nearest node. Only new nodes can change that, and the arrays
/// let one be compared with all the points in SIMD lanes.
struct Attractors {
    axes: [Vec<f32>; 3],
    nearest: Vec<u32>,
    squared: Vec<f32>,
}

impl Attractors {
    fn new(positions: &[Vec3]) -> Self {
        Self {
            axes: [0, 1, 2].map(|axis| positions.iter().map(|p| p.array()[axis]).collect()),
            nearest: vec![0; positions.len()],
            squared: vec![f32::INFINITY; positions.len()],
        }
    }

    fn position(&self, i: usize) -> Vec3 {
        vec3(self.axes[0][i], self.axes[1][i], self.axes[2][i])
    }

    fn meet(&mut self, position: Vec3, node: u32) {
        let points = self.axes[0].iter().zip(&self.axes[1]).zip(&self.axes[2]);
        for (((x, y), z), (nearest, best)) in
            points.zip(self.nearest.iter_mut().zip(&mut self.squared))
        {
            let offset = vec3(*x, *y, *z) - position;
            let squared = offset.dot(offset);
            *nearest = if squared < *best { node } else { *nearest };
            *best = if squared < *best { squared } else { *best };
        }
    }

    fn remove_within(&mut self, distance: f32) {
        for i in (0..self.nearest.len()).rev() {
            if self.squared[i] <= distance * distance {
                for values in self.axes.iter_mut().chain([&mut self.squared]) {
                    values.swap_remove(i);
                }
                self.nearest.swap_remove(i);
            }
        }
    }
}
