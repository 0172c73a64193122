//! What the ground looks like from a few steps away, where one cell covers many pixels.
//!
//! The map's colour is the only record of what the ground is made of, so [`Cover`] reads that
//! from it. From afar, all texture averages out to the map's own colour and slope.

use super::bake::{Texel, Texels};
use super::grain::grain;
use super::land::{Land, Spot};
use crate::numerics::vector::{Vec3, smoothstep, vec3};
use crate::numerics::{math, random};

/// The sizes, in metres, of the blocks that rock breaks into, and how far each turns its face.
const BLOCKS: [(f32, f32); 4] = [(7.0, 0.3), (2.1, 0.4), (0.6, 0.3), (0.17, 0.14)];
/// The same for loose stones, which lie at any angle.
const STONES: [(f32, f32); 3] = [(0.9, 0.25), (0.25, 0.5), (0.05, 0.6)];

/// The shares of the ground that are each of these. The rest is earth, sand or snow.
#[derive(Debug, Clone, Copy)]
pub struct Cover {
    pub grass: f32,
    pub stones: f32,
    pub rock: f32,
    pub snow: f32,
}

impl Cover {
    /// Green and straw are grass, white is snow, and grey is stones; what is too steep for loose
    /// stones is rock.
    #[inline(always)]
    pub fn of(texel: &Texel) -> Self {
        let green = math::max(texel.albedo.y, 1e-4);
        let (red, blue) = (texel.albedo.x / green, texel.albedo.z / green);
        let grass = smoothstep(blue, 0.68, 0.5)
            * smoothstep(red, 1.32, 1.14)
            * smoothstep(green, 0.45, 0.33);
        let snow = smoothstep(texel.albedo.z, 0.5, 0.7);
        let bare = (1.0 - grass) * (1.0 - snow);
        let rock = bare * smoothstep(texel.normal.z, 0.8, 0.7);
        Self {
            grass,
            stones: (bare - rock) * (0.12 + 0.88 * smoothstep(blue, 0.6, 0.75)),
            rock,
            snow,
        }
    }
}

pub struct Surface<'a> {
    pub land: &'a Land<'a>,
    pub texels: &'a Texels,
    /// 0 shows only the samples.
    pub strength: f32,
}

impl Surface<'_> {
    /// The map at a spot, with ragged, sharp edges between its colours in place of blurred ones.
    #[inline(always)]
    pub fn crisp(&self, spot: Spot, position: Vec3, blur: f32) -> Texel {
        let mut texel = self.texels.read(spot);
        let share = smoothstep(self.land.cell / blur, 2.0, 8.0) * math::min(self.strength, 1.0);
        if share > 0.0 {
            let [u, v] = [position.x + position.z * 0.4, position.y + position.z * 0.5]
                .map(|along| along / (self.land.cell * 6.0));
            let (east, south) = (grain(u, v), grain(v + 0.37, u + 0.61));
            let aside = [east, south].map(|noise| (noise.value + noise.slope[0] * 0.25) * share);
            let mut there = self.land.nudged(spot, aside);
            let sharp = |t: f32| t + (smoothstep(t, 0.3, 0.7) - t) * share;
            (there.east, there.south) = (sharp(there.east), sharp(there.south));
            texel.albedo = self.texels.read(there).albedo;
        }
        texel
    }

    /// The ground with the texture of its cover, in a sample that is `blur` metres wide.
    pub fn textured(&self, spot: Spot, position: Vec3, blur: f32) -> Texel {
        let mut texel = self.crisp(spot, position, blur);
        let cover = Cover::of(&texel);
        let (mottle, mut tilt) = fine_grain(position, texel.normal, blur);
        let mut shade = 1.0 + mottle * (0.2 + cover.grass * 0.25 - cover.snow * 0.18);
        tilt = tilt * (0.12 + cover.grass * 0.1 + cover.rock * 0.3 - cover.snow * 0.06);

        let bent = position + tilt * (blur * 12.0) + bend(position);
        for (sizes, share, squash) in [(&BLOCKS[..], cover.rock, 1.7), (&STONES, cover.stones, 1.0)]
        {
            for &(size, turn) in sizes {
                let share = share * smoothstep(size / blur, 1.5, 5.0);
                if share > 0.02 {
                    let piece = Piece::at(vec3(bent.x, bent.y, bent.z * squash) * (1.0 / size));
                    let width = math::max(0.035, blur / size);
                    let crack =
                        smoothstep(piece.to_edge, width, 0.0) * piece.open * (0.035 / width);
                    tilt += piece.facing * (turn * share);
                    shade *= 1.0 + (piece.facing.z * turn * 0.35 - crack * 0.7) * share;
                }
            }
        }
        // Between blades that are drawn one by one lies their shade.
        shade *= 1.0 - 0.4 * cover.grass * smoothstep(blur, 0.03, 0.002);
        // Grass is yellower where it is thin.
        let warmth = mottle * cover.grass * 0.2 * self.strength;
        let tint =
            vec3(1.0 + warmth, 1.0, 1.0) * math::max(1.0 + (shade - 1.0) * self.strength, 0.1);
        texel.albedo = texel.albedo * tint;
        let across = tilt - texel.normal * tilt.dot(texel.normal);
        texel.normal = (texel.normal + across * self.strength).unit();
        texel
    }
}

/// A smooth offset of a few decimetres, which keeps the edges of blocks from being ruled.
#[inline(always)]
fn bend(at: Vec3) -> Vec3 {
    let wave = |u: f32, v: f32| grain(u * 0.09, v * 0.09).value * 0.3;
    vec3(wave(at.y, at.z + 3.0), wave(at.z, at.x + 7.0), wave(at.x, at.y))
}

/// Mottling and bumps from a few samples wide up. The pattern is laid on along the axis that the
/// ground faces, so it does not streak down cliffs, and two sizes of it are blended by distance.
#[inline(always)]
fn fine_grain(at: Vec3, normal: Vec3, blur: f32) -> (f32, Vec3) {
    let size = math::max(blur, 5e-4) * 500.0;
    let octave = f32::from_bits(size.to_bits() & 0x7f80_0000);
    let coarse_share = size / octave - 1.0;
    let (at, weights) = ((at * (1.0 / octave)).array(), normal.map(|n| n * n * n * n).array());
    let (mut mottle, mut tilt) = (0.0, [0.0; 3]);
    let per_weight = 1.0 / (weights[0] + weights[1] + weights[2]);
    for axis in (0..3).filter(|&axis| weights[axis] * per_weight > 0.03) {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        for (scale, share) in [(1.0, 1.0 - coarse_share), (0.5, coarse_share)] {
            let noise = grain(at[u] * scale, at[v] * scale);
            let share = share * weights[axis] * per_weight;
            mottle += (noise.value * 0.7 + (noise.slope[0] + noise.slope[1]) * 0.4) * share;
            tilt[u] -= noise.slope[0] * share;
            tilt[v] -= noise.slope[1] * share;
        }
    }
    (mottle, tilt.into())
}

/// One cell of a Voronoi pattern in space, with about one cell to the unit.
struct Piece {
    /// Its own random direction, within -1..1 on each axis.
    facing: Vec3,
    /// About the distance to the next cell.
    to_edge: f32,
    /// How far the joint with that cell gapes, 0 to 1. Most are shut.
    open: f32,
}

impl Piece {
    #[inline(always)]
    fn at(position: Vec3) -> Self {
        // Turned, so that no joint follows an axis of the map.
        let turned = vec3(
            position.x * 0.8 + position.y * 0.6,
            position.y * 0.8 - position.x * 0.6 + position.z * 0.2,
            position.z + position.x * 0.17,
        );
        let corner = turned.array().map(math::floor_small);
        let within = turned - corner.map(|(floor, _)| floor).into();
        let spread =
            |bits: u32| Vec3::from([0, 10, 20].map(|shift| random::signed_unit(bits << shift)));
        let mut nearest = [(f32::MAX, 0); 2];
        for step in (0..8).map(|i| [i & 1, i >> 1 & 1, i >> 2]) {
            let [x, y, z] = [0, 1, 2].map(|axis| corner[axis].1.wrapping_add(step[axis]) as u32);
            let bits = random::hash(x.wrapping_mul(0x8da6_b343) ^ y.wrapping_mul(0xd816_3841), z);
            let away = Vec3::from(step.map(|step| step as f32)) + spread(bits) * 0.38 - within;
            let entry = (away.dot(away), bits);
            if entry.0 < nearest[0].0 {
                nearest = [entry, nearest[0]];
            } else if entry.0 < nearest[1].0 {
                nearest[1] = entry;
            }
        }
        let [(first, own), (second, other)] = nearest;
        Self {
            facing: spread(random::scramble(own)),
            to_edge: (second - first) * 0.5,
            open: smoothstep(random::unit(random::scramble(own ^ other)), 0.5, 1.0),
        }
    }
}
