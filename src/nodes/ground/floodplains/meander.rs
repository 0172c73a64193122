//! Meanders that grow as a river wears its outer banks (Howard and Knutson 1984).
//!
//! A bank moves outward at `k·W·(-R + 2.5·R̄)`, where `R` is the curvature in widths and `R̄` its mean
//! upstream, weighted by `exp(-distance / lag)`. The lag makes bends of ten to fourteen widths grow
//! fastest, and travel downstream. The scheme is explicit, on vertices a width apart. A neck that
//! closes is cut off. Banks do not move in torrents, nor into the valley's walls.

use crate::data::Vertex;
use crate::numerics::polyline::{between, separation};
use crate::numerics::random::{hash, signed_unit};

/// The lag of the fastest water behind the bend that made it, in widths.
const LAG: f64 = 1.4;
/// `k·dt`, in widths. Above about 0.4 the shortest waves flip sign and grow.
const RATE: f64 = 0.3;
/// The random push in each step, in widths, which starts the bends.
const JOSTLE: f64 = 0.03;
/// The tightest bend that still wears its bank faster, as widths over radius.
const TIGHTEST: f64 = 0.4;
/// Banks closer than this many widths break through, if at most this many vertices lie between them.
const NECK: f64 = 1.6;
const LONGEST_LOOP: usize = 60;
/// The line is respaced, and its necks cut, once in so many steps.
const TIDYING: usize = 4;

/// A place on a river, and how free it is to move: 0 to 1.
#[derive(Clone, Copy)]
pub struct Bank {
    pub at: Vertex,
    pub freedom: f64,
}

/// What a river moves over.
pub struct Plain<'a> {
    /// 1 on the floor, and 0 in the valley's walls.
    pub is_open: &'a (dyn Fn(f64, f64) -> f64 + Sync),
    /// Narrower rivers move as if they were this wide.
    pub least_width: f64,
    pub seed: u32,
}

impl Plain<'_> {
    pub fn width(&self, bank: &Bank) -> f64 {
        bank.at.width.max(self.least_width)
    }

    /// Moves the line through `steps`. Its ends stay. `seen` gets it now and then, with the share
    /// of the time that has passed.
    pub fn migrate(&self, line: &mut Vec<Bank>, steps: usize, mut seen: impl FnMut(&[Bank], f64)) {
        *line = self.respaced(line);
        if line.iter().all(|bank| bank.freedom == 0.0) {
            return;
        }
        for step in 0..steps {
            self.step(line, hash(self.seed, step as u32));
            if (steps - 1 - step).is_multiple_of(TIDYING) {
                *line = self.respaced(&self.without_loops(line));
                seen(line, (step + 1) as f64 / steps as f64);
            }
        }
    }

    fn step(&self, line: &mut [Bank], seed: u32) {
        let Some(mut before) = line.first().map(|bank| bank.at) else { return };
        let mut upstream = 0.0;
        for i in 1..line.len() - 1 {
            let (here, after, width) = (line[i].at, line[i + 1].at, self.width(&line[i]));
            let first = std::mem::replace(&mut before, here);
            if line[i].freedom == 0.0 {
                upstream = 0.0;
                continue;
            }
            let [back, on, chord] = [(&first, &here), (&here, &after), (&first, &after)]
                .map(|(a, b)| separation(a, b).max(1e-9));
            let turn =
                (here.x - first.x) * (after.y - here.y) - (here.y - first.y) * (after.x - here.x);
            let bend = (2.0 * turn / (back * on * chord) * width).clamp(-TIGHTEST, TIGHTEST);
            // The trapezoidal form of the mean: half of this stretch counts now, and half at the next vertex.
            let share = back / (back + 2.0 * LAG * width);
            upstream += (bend - upstream) * share;
            let speed = RATE * (2.5 * upstream - bend)
                + JOSTLE * f64::from(signed_unit(hash(seed, i as u32)));
            upstream += (bend - upstream) * share;
            let push = speed * width * line[i].freedom / chord;
            let right = [(after.y - first.y) * push, (first.x - after.x) * push];
            let ahead = width / (speed.abs() * width * line[i].freedom).max(1e-9);
            let open = (self.is_open)(here.x + right[0] * ahead, here.y + right[1] * ahead);
            (line[i].at.x, line[i].at.y) = (here.x + right[0] * open, here.y + right[1] * open);
        }
    }

    fn without_loops(&self, line: &[Bank]) -> Vec<Bank> {
        let (mut kept, mut i) = (Vec::with_capacity(line.len()), 0);
        while i < line.len() {
            kept.push(line[i]);
            let (width, last) = (self.width(&line[i]), line.len().min(i + LONGEST_LOOP));
            let (mut other, mut next) = (i + 4, i + 1);
            while other < last && line[i].freedom > 0.0 {
                let gap = separation(&line[i].at, &line[other].at) / width - NECK;
                next = if gap < 0.0 { other } else { next };
                // Vertices are under two widths apart, so those that follow a far one are far too.
                other += 1 + (0.5 * gap) as usize;
            }
            i = next;
        }
        kept
    }

    /// With vertices about a width apart. Those that are stay put, since moving them rounds the bends.
    fn respaced(&self, line: &[Bank]) -> Vec<Bank> {
        let mut spaced = Vec::from_iter(line.first().copied());
        for (i, bank) in line.iter().enumerate().skip(1) {
            let last = spaced[spaced.len() - 1];
            let widths = separation(&last.at, &bank.at) / self.width(bank);
            if widths < 0.7 && i + 1 < line.len() {
                continue;
            }
            let parts = (widths / 1.5).ceil().max(1.0);
            spaced.extend((1..=parts as usize).map(|part| Bank {
                at: between(&last.at, &bank.at, part as f64 / parts),
                ..*bank
            }));
        }
        spaced
    }
}
