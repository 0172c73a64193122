//! Bark around a skeleton.

use super::crown::Crown;
use super::skeleton::Skeleton;
use crate::data::{Material, Part};
use crate::numerics::vector::Vec3;
use crate::numerics::{math, random};

/// The exponent of the pipe model (Shinozaki and others 1964): a branch's radius to this power is the
/// sum of its children's. Measured trees lie between 2 and 3.
const PIPE: f32 = 2.2;
/// Pipes that a branch as long as the tree gains, so that one with no forks still tapers.
const TAPER: f32 = 12.0;
/// How much wider the trunk is at the ground, and the radii of height over which that fades.
const FLARE: [f32; 2] = [0.55, 1.6];

/// A skeleton with thickness.
pub struct Wood {
    pub skeleton: Skeleton,
    pub radii: Vec<f32>,
    /// Metres from each node to the farthest tip that it carries.
    pub to_tip: Vec<f32>,
    /// Each node's thickest child, which continues its branch.
    heirs: Vec<Option<usize>>,
}

/// How closely the bark follows the skeleton.
pub struct Detail {
    /// Sides of the trunk. Thinner branches have fewer, down to three.
    pub sides: usize,
    /// Branches thinner than this share of the trunk are left out.
    pub thinnest: f32,
    /// A branch gets a ring where it has turned by more than the angle with this cosine.
    pub straight: f32,
}

impl Wood {
    pub fn new(mut skeleton: Skeleton, crown: &Crown, trunk_radius: f32) -> Self {
        let count = skeleton.positions.len();
        let (mut pipes, mut to_tip) = (vec![0.0f32; count], vec![0.0f32; count]);
        let mut heirs: Vec<Option<usize>> = vec![None; count];
        for node in (1..count).rev() {
            let parent = skeleton.parents[node];
            let length = (skeleton.positions[node] - skeleton.positions[parent]).length();
            pipes[node] = pipes[node].max(1.0) + length / crown.top * TAPER;
            pipes[parent] += pipes[node];
            to_tip[parent] = to_tip[parent].max(to_tip[node] + length);
            if heirs[parent].is_none_or(|heir| pipes[node] > pipes[heir]) {
                heirs[parent] = Some(node);
            }
        }
        // Easing each node toward its neighbours takes the kinks out.
        for node in (0..2).flat_map(|_| 1..count) {
            let Some(heir) = heirs[node] else { continue };
            let positions = &mut skeleton.positions;
            let eased = positions[node]
                .mix(positions[skeleton.parents[node]].mix(positions[heir], 0.5), 0.5);
            positions[node] = if eased.z < crown.bottom { eased } else { crown.confine(eased) };
        }
        let radius = |(pipe, position): (&f32, &Vec3)| {
            let flare = 1.0 + FLARE[0] * math::exp(-position.z / (trunk_radius * FLARE[1]));
            trunk_radius * math::pow(pipe / pipes[0], 1.0 / PIPE) * flare
        };
        let radii = pipes.iter().zip(&skeleton.positions).map(radius).collect();
        Self { skeleton, radii, to_tip, heirs }
    }

    /// One connected surface: each branch is a tube whose base closes on a vertex of its parent.
    pub fn bark(&self, color: Vec3, detail: &Detail) -> Part {
        let mut part = Part::new(Material::Bark);
        // For each node with bark, a vertex of the last ring at or before it.
        let mut anchors = vec![None; self.radii.len()];
        for node in 0..self.radii.len() {
            let parent = self.skeleton.parents[node];
            let starts_branch = node == 0 || self.heirs[parent] != Some(node);
            let thick = self.radii[node] >= self.radii[0] * detail.thinnest;
            if starts_branch && thick && (node == 0 || anchors[parent].is_some()) {
                self.tube(node, color, detail, &mut anchors, &mut part);
            }
        }
        part
    }

    fn tube(
        &self,
        first: usize,
        color: Vec3,
        detail: &Detail,
        anchors: &mut [Option<u32>],
        part: &mut Part,
    ) {
        let (positions, base) = (&self.skeleton.positions, self.skeleton.parents[first]);
        let share = (self.radii[first] / self.radii[0]).sqrt();
        let sides = ((detail.sides as f32 * share).round() as usize).max(3);
        let mut tube = Tube { part, sides, color, girth: self.radii[first] * 6.0, last: None };
        let mut node = if first == 0 { self.heirs[0].unwrap_or(0) } else { first };
        let mut heading = (positions[node] - positions[base]).unit();
        // The trunk starts under ground, so that it does not float on a slope.
        let sunk = if first == 0 { Vec3::UP * self.radii[0] } else { Vec3::ZERO };
        let mut ring = tube.ring(
            positions[base] - sunk,
            if first == 0 { Vec3::UP } else { heading },
            self.radii[first],
        );
        match anchors[base] {
            Some(anchor) => tube.close(ring, anchor, false),
            None => anchors[base] = Some(ring),
        }
        let mut radius = self.radii[first];
        while let Some(heir) = self.heirs[node] {
            let onward = (positions[heir] - positions[node]).unit();
            let narrowed = self.radii[node] < radius * (detail.straight * 2.0 - 1.15);
            if onward.dot(heading) < detail.straight || narrowed {
                ring = tube.ring(positions[node], (onward + heading).unit(), self.radii[node]);
                (heading, radius) = (onward, self.radii[node]);
            }
            anchors[node] = Some(ring);
            node = heir;
            if self.radii[node] < self.radii[0] * detail.thinnest {
                break;
            }
        }
        anchors[node] = Some(ring);
        let tip = tube.part.push(positions[node].array(), heading.array(), color.array());
        tube.part.uvs.push([0.5, tube.last.map_or(0.0, |last| last.along) + 1.0]);
        tube.close(ring, tip, true);
    }
}

struct Tube<'a> {
    part: &'a mut Part,
    sides: usize,
    color: Vec3,
    /// Metres along the tube for one repeat of a texture.
    girth: f32,
    last: Option<Ring>,
}

#[derive(Clone, Copy)]
struct Ring {
    first_vertex: u32,
    centre: Vec3,
    /// The way to its first vertex.
    spoke: Vec3,
    along: f32,
}

impl Tube<'_> {
    /// Adds a ring, joined to the last. Its first vertex comes twice, for the texture's seam.
    fn ring(&mut self, centre: Vec3, axis: Vec3, radius: f32) -> u32 {
        let carried = self.last.map(|last| last.spoke - axis * last.spoke.dot(axis));
        let spoke =
            carried.filter(|spoke| spoke.length() > 0.1).map_or(axis.perpendicular(), Vec3::unit);
        let along =
            self.last.map_or(0.0, |last| last.along + (centre - last.centre).length() / self.girth);
        let first_vertex = self.part.positions.len() as u32;
        for side in 0..=self.sides {
            let turn = (side % self.sides) as f32 / self.sides as f32 * 360.0;
            let out = (spoke * math::cos(turn) + axis.cross(spoke) * math::sin(turn)).unit();
            // Ridges run along the branch: they stand out, and are lighter.
            let ridge =
                random::signed_unit(random::hash(self.sides as u32, (side % self.sides) as u32));
            let color = (self.color * (0.9 + ridge * 0.25)).map(|value| value.min(1.0));
            let position = centre + out * (radius * (0.93 + ridge * 0.07));
            self.part.push(position.array(), out.array(), color.array());
            self.part.uvs.push([side as f32 / self.sides as f32, along]);
        }
        if let Some(last) = self.last {
            for side in 0..self.sides as u32 {
                let (below, above) = (last.first_vertex + side, first_vertex + side);
                self.part
                    .triangles
                    .extend([[below, below + 1, above + 1], [below, above + 1, above]]);
            }
        }
        self.last = Some(Ring { first_vertex, centre, spoke, along });
        first_vertex
    }

    fn close(&mut self, ring: u32, point: u32, at_tip: bool) {
        let fan = (ring..ring + self.sides as u32)
            .map(|i| if at_tip { [i, i + 1, point] } else { [i + 1, i, point] });
        self.part.triangles.extend(fan);
    }
}
