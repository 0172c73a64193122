//! Normals from triangles.

use super::vector::Vec3;

/// At each vertex, the mean of its triangles' normals, weighted by their areas.
pub fn smooth_normals(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[f32; 3]> {
    let mut sums = vec![Vec3::ZERO; positions.len()];
    for triangle in triangles {
        let [a, b, c] = triangle.map(|i| Vec3::from(positions[i as usize]));
        let normal = (b - a).cross(c - a);
        triangle.iter().for_each(|&i| sums[i as usize] += normal);
    }
    sums.into_iter().map(|sum| sum.unit().array()).collect()
}
