//! A boulder: a ball with faces broken off.

use std::collections::BTreeMap;

use crate::data::{Material, Mesh, Part};
use crate::numerics::normals::smooth_normals;
use crate::numerics::vector::{Vec3, vec3};
use crate::numerics::{math, random};

#[derive(Debug, Clone, PartialEq)]
pub struct RockSettings {
    pub width: f32,
    /// The part above the ground. A third as much again lies below.
    pub height: f32,
    pub facets: usize,
    pub color: Vec3,
}

pub fn rock(settings: &RockSettings, seed: u32) -> Mesh {
    let [parts, low] = [8, 2].map(|cuts| vec![stone(settings, cuts, seed)]);
    Mesh { parts, low, ..Mesh::default() }
}

fn stone(settings: &RockSettings, cuts: i32, seed: u32) -> Part {
    let draw = |i: u32, stream: u32| random::signed_unit(random::hash_2d(seed, i, stream));
    let plane =
        |i: u32| (vec3(draw(i, 0), draw(i, 1), draw(i, 2)).unit(), 0.76 + draw(i, 3) * 0.14);
    let planes: Vec<(Vec3, f32)> = (0..settings.facets as u32).map(plane).collect();
    let (directions, triangles) = ball(cuts);
    let surface = |direction: &Vec3| {
        let to_plane =
            |&(normal, offset): &(Vec3, f32)| offset / math::max(direction.dot(normal), 0.01);
        *direction * planes.iter().map(to_plane).fold(1.0, math::min)
    };
    let points: Vec<Vec3> = directions.iter().map(surface).collect();
    let widest = points.iter().map(|point| point.level_length()).fold(0.0, math::max);
    let highest = points.iter().map(|point| point.z).fold(0.0, math::max);
    let mut part = Part { triangles, ..Part::new(Material::Stone) };
    for (i, point) in points.iter().enumerate() {
        let (across, up) = (settings.width * 0.5 / widest, point.z / highest * 0.67 + 0.33);
        part.positions.push([point.x * across, point.y * across, up * settings.height]);
        let shade = 0.75 + up.max(0.0) * 0.3 + draw(i as u32, 4) * 0.12;
        part.colors.push((settings.color * shade).map(|value| value.min(1.0)).array());
    }
    part.normals = smooth_normals(&part.positions, &part.triangles);
    part
}

/// An octahedron with each edge cut into `cuts` pieces, blown up to the unit sphere.
fn ball(cuts: i32) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let (mut directions, mut triangles, mut known) = (Vec::new(), Vec::new(), BTreeMap::new());
    for octant in 0..8 {
        let [x, y, z] = [1, 2, 4].map(|bit| if octant & bit == 0 { 1 } else { -1 });
        let mut vertex = |[i, j]: [i32; 2]| {
            let lattice = [i * x, j * y, (cuts - i - j) * z];
            *known.entry(lattice).or_insert_with(|| {
                directions.push(Vec3::from(lattice.map(|along| along as f32)).unit());
                directions.len() as u32 - 1
            })
        };
        for (i, j) in (0..cuts).flat_map(|i| (0..cuts - i).map(move |j| (i, j))) {
            let upright = [[i, j], [i + 1, j], [i, j + 1]];
            let inverted = (i + j + 1 < cuts).then_some([[i + 1, j], [i + 1, j + 1], [i, j + 1]]);
            for corners in [upright].into_iter().chain(inverted) {
                let [a, b, c] = corners.map(&mut vertex);
                triangles.push(if x * y * z > 0 { [a, b, c] } else { [a, c, b] });
            }
        }
    }
    (directions, triangles)
}
