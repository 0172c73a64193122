//! One drop's step, without branches: the reference calls these for one drop, the SIMD kernel for
//! a batch of lanes.

use std::ops::{Add, Mul, Sub};

use super::rules::{Rules, UNITS_PER_CELL, UNITS_PER_DROP, UNITS_PER_SURPLUS};
use crate::numerics::math::{clamp, max, min, round_small};
use crate::numerics::random::{hash, hash_2d, unit};

/// Slopes count as at most this steep, so that a cliff cannot overflow a tally.
const STEEPEST: f32 = 4.0;

/// The most that a drop carries. A tally holds the loads of 2,048 such drops.
const FULL_LOAD: f32 = 32.0 * UNITS_PER_CELL;

/// A cell of the lattice and an offset of at most half a cell from its centre. A window and the
/// whole map round the offset alike, as they would not a position.
#[derive(Debug, Clone, Copy, Default)]
pub struct Place {
    pub cell: [i32; 2],
    pub offset: [f32; 2],
}

impl Place {
    /// The cell north-west of the place, and the way from there to the next.
    #[inline(always)]
    pub fn corner(&self, axis: usize) -> (i32, f32) {
        let before = self.offset[axis] < 0.0;
        let along = if before { self.offset[axis] + 1.0 } else { self.offset[axis] };
        (self.cell[axis].wrapping_sub(before as i32), along)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Droplet {
    pub place: Place,
    pub heading: [f32; 2],
    /// The slope that it has lately run down, which carries it on over level ground.
    pub impetus: f32,
    pub speed: f32,
    pub water: f32,
    /// In whole units of the tallies.
    pub load: f32,
    /// Steps until it dries up.
    pub life: f32,
}

/// The height in metres at a place, and the slope to the east and the south.
#[derive(Debug, Clone, Copy, Default)]
pub struct Relief {
    pub height: f32,
    pub slope: [f32; 2],
}

/// What a drop finds in its cell.
#[derive(Debug, Clone, Copy)]
pub struct Footing {
    /// The drops that have lately passed in a period.
    pub crowd: f32,
    /// The share of the full wear that the ground suffers.
    pub yielding: f32,
    /// The share of a deposit that stays.
    pub settling: f32,
    pub absorption: f32,
}

/// What a step adds to its cell's tallies.
#[derive(Debug, Clone, Copy, Default)]
pub struct Work {
    /// Negative for wear.
    pub deposit: i32,
    pub water: i32,
    /// The load that the drop could not yet put down.
    pub surplus: i32,
}

/// Where in the cycle of rain a cell starts. Its drop falls when chance after chance tops 1.
#[inline(always)]
pub fn phase(rules: &Rules, column: usize, row: usize) -> f32 {
    let [west, north] = rules.origin;
    unit(hash_2d(rules.seed, west.wrapping_add(column as u32), north.wrapping_add(row as u32)))
}

#[inline(always)]
pub fn falls(phase: f32, chance: f32, period: usize) -> bool {
    let [before, after] = [period as f32, period as f32 + 1.0];
    round_small(phase + chance * before).0 < round_small(phase + chance * after).0
}

/// Interpolates four heights from north to south to one, and to its difference over two rows.
#[inline(always)]
pub fn strip<T: Mixable>([a, b, c, d]: [T; 4], south: f32) -> [T; 2] {
    [mix(b, c, south), mix(c - a, d - b, south)]
}

/// A number, or a vector of them.
pub trait Mixable:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f32, Output = Self>
{
}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>> Mixable for T {}

#[inline(always)]
fn mix<T: Mixable>(a: T, b: T, along: f32) -> T {
    a + (b - a) * along
}

impl Relief {
    /// Heights and central differences, both read bilinearly. The slopes of the bilinear surface
    /// itself jump between cells, and would draw gullies along the axes.
    #[inline(always)]
    pub fn across([heights, rises]: [[f32; 4]; 2], east: f32, rules: &Rules) -> Self {
        let slope = |rise: f32| clamp(rise * (0.5 * rules.per_metre), -1e6, 1e6);
        let eastward = mix(heights[2] - heights[0], heights[3] - heights[1], east);
        Self {
            height: mix(heights[1], heights[2], east),
            slope: [slope(eastward), slope(mix(rises[1], rises[2], east))],
        }
    }
}

impl Droplet {
    pub fn fallen(rules: &Rules, column: usize, row: usize, period: usize) -> Self {
        let bits = hash(phase(rules, column, row).to_bits(), period as u32);
        let offset = [bits & 0xffff, bits >> 16].map(|part| part as f32 / 65_536.0 - 0.5);
        let place = Place { cell: [column as i32, row as i32], offset };
        Self { place, speed: 1.0, water: 1.0, life: rules.lifetime, ..Self::default() }
    }

    /// Turns the drop downhill, and gives the place one cell ahead.
    #[inline(always)]
    pub fn steer(&mut self, here: Relief, rules: &Rules) -> Place {
        let coasting = self.impetus * rules.momentum;
        let east = self.heading[0] * coasting - here.slope[0] * rules.steering;
        let south = self.heading[1] * coasting - here.slope[1] * rules.steering;
        let scale = 1.0 / max((east * east + south * south).sqrt(), 1e-12);
        self.heading = [east * scale, south * scale];
        let slope = (here.slope[0] * here.slope[0] + here.slope[1] * here.slope[1]).sqrt();
        let slope = min(slope, STEEPEST);
        self.impetus = mix(self.impetus, slope, if slope > self.impetus { 0.5 } else { 0.05 });

        let mut ahead = self.place;
        for axis in 0..2 {
            let moved = ahead.offset[axis] + self.heading[axis];
            // Rounding may make a step a hair longer than a cell.
            let (whole, cells) = round_small(clamp(moved, -1.0, 1.0));
            (ahead.cell[axis], ahead.offset[axis]) =
                (ahead.cell[axis].wrapping_add(cells), moved - whole);
        }
        ahead
    }

    /// Wears or fills the drop's cell as it falls `fall` metres to the next.
    ///
    /// The drops of a period cannot see each other's work, so each takes only its share of what
    /// one cell can bear. Wear per drop falls with the root of the crowd: a stream then cuts as
    /// the root of its catchment, as rivers do, and ridges come out sharp.
    #[inline(always)]
    pub fn work(&mut self, fall: f32, footing: Footing, rules: &Rules) -> Work {
        let slope = clamp(fall * rules.per_metre, -STEEPEST, STEEPEST);
        let vigour = self.speed * self.water * min(self.life * rules.fading, 1.0);
        let spare =
            min(max(slope, rules.min_slope) * vigour * rules.capacity, FULL_LOAD) - self.load;
        let share = self.water * UNITS_PER_CELL / max(footing.crowd, 1.0);

        let power = 1.0 / (footing.crowd * rules.coarseness + 0.15).sqrt();
        let wear = min(spare * min(rules.erosion * power, 1.0), max(slope, 0.0) * 2.0 * share);
        let fill = -spare * rules.deposition + max(-slope, 0.0) * share;
        let fill = min(min(fill, self.impetus * share), self.load);
        let deposit = if spare > 0.0 { -wear * footing.yielding } else { fill * footing.settling };
        // A drying drop sheds its load over its last steps, and all of it in the very last.
        let shed = self.load / max(self.life, 1.0) * footing.settling;
        let deposit = if self.life <= rules.shedding { max(deposit, shed) } else { deposit };
        let (deposit, units) = round_small(deposit);
        let water = round_small(self.water * UNITS_PER_DROP).1;
        let surplus = round_small(max(-spare - deposit, 0.0) * (1.0 / UNITS_PER_SURPLUS)).1;
        let alive = self.life > 0.0;

        self.load -= deposit;
        self.speed = max(self.speed * self.speed + slope * rules.gravity, 0.0).sqrt();
        self.water *= rules.lasting * (1.0 - footing.absorption * rules.runoff);
        self.life -= 1.0;
        let if_alive = |count: i32| if alive { count } else { 0 };
        Work { deposit: if_alive(units), water: if_alive(water), surplus: if_alive(surplus) }
    }
}
