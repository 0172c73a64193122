//! The weights that carry samples from a file's grid to the terrain's, along one axis.

use std::ops::Range;

/// Up to this many samples per cell, averaging would blur more than it helps.
const SHRINKING: f64 = 1.1;

/// The weights of neighbouring samples, which sum to one and reproduce a plane.
pub(super) struct Taps {
    pub first: usize,
    pub weights: Vec<f32>,
    /// The position lay more than a sample beyond the file, whose edge stands in for it.
    pub is_outside: bool,
}

impl Taps {
    /// For a cell `step` samples wide, centred on `position` among `count` samples.
    pub fn new(position: f64, step: f64, count: usize) -> Self {
        let last = (count - 1) as f64;
        let inside = position.clamp(0.0, last);
        let nearest = inside.round();
        let (first, weights) = if step > SHRINKING {
            average(inside, step, count)
        } else if (inside - nearest).abs() < 1e-6 {
            (nearest as usize, vec![1.0])
        } else {
            cubic(inside, count)
        };
        let weights = weights.into_iter().map(|weight| weight as f32).collect();
        Self { first, weights, is_outside: (position - inside).abs() > step.max(1.0) }
    }

    pub fn samples(&self) -> Range<usize> {
        self.first..self.first + self.weights.len()
    }
}

/// The weights of [`Taps`] away from a file's edges, worked out once for evenly spaced fractions
/// of a sample.
pub(super) struct Phases {
    /// For each fraction, where its weights start before the whole sample, and the weights.
    table: Vec<(usize, Vec<f32>)>,
    /// The positions that no edge affects.
    inner: Range<f64>,
}

impl Phases {
    /// Positions are rounded to this many parts of a cell or a sample, whichever is the larger.
    const PARTS: f64 = 4096.0;

    /// For cells `step` samples wide, among `count` samples.
    pub fn new(step: f64, count: usize) -> Self {
        let reach = (step / 2.0).ceil() + 1.0;
        let inner = reach..count as f64 - 2.0 - reach;
        let parts =
            if inner.is_empty() { 0 } else { (Self::PARTS / step.max(1.0)).ceil() as usize };
        let phase = |part: usize| {
            let taps = Taps::new(reach + part as f64 / parts as f64, step, count);
            (reach as usize + 1 - taps.first, taps.weights)
        };
        Self { table: (0..parts + parts.min(1)).map(phase).collect(), inner }
    }

    /// The first sample and the weights, unless the position is near an edge.
    #[inline]
    pub fn at(&self, position: f64) -> Option<(usize, &[f32])> {
        let whole = self.inner.contains(&position).then_some(position as i64)?;
        let part = (position - whole as f64) * (self.table.len() as i64 - 1) as f64 + 0.5;
        let (before, weights) = &self.table[part as i64 as usize];
        Some((whole as usize + 1 - before, weights))
    }
}

/// The Catmull-Rom spline. A sample beyond the edge continues the line of the two before it.
fn cubic(position: f64, count: usize) -> (usize, Vec<f64>) {
    let (left, t) = (position as usize, position.fract());
    let mut weights = vec![
        ((2.0 - t) * t - 1.0) * t / 2.0,
        ((3.0 * t - 5.0) * t * t + 2.0) / 2.0,
        ((4.0 - 3.0 * t) * t + 1.0) * t / 2.0,
        (t - 1.0) * t * t / 2.0,
    ];
    if left + 2 == count {
        let beyond = weights.remove(3);
        weights[2] += 2.0 * beyond;
        weights[1] -= beyond;
    }
    if left == 0 {
        let beyond = weights.remove(0);
        weights[0] += 2.0 * beyond;
        weights[1] -= beyond;
    }
    (left.saturating_sub(1), weights)
}

/// The mean over the cell of the line through the samples. Treating samples as flat pixels
/// instead would draw stripes on slopes, unless the step were whole.
fn average(position: f64, step: f64, count: usize) -> (usize, Vec<f64>) {
    let (from, to) =
        ((position - step / 2.0).max(0.0), (position + step / 2.0).min((count - 1) as f64));
    // The area of a sample's tent that lies left of an offset.
    let area = |offset: f64| {
        let offset = offset.clamp(-1.0, 1.0);
        0.5 + offset - offset * offset.abs() / 2.0
    };
    let samples = (from as usize..=to.ceil() as usize).map(|sample| sample as f64);
    let shares =
        samples.map(|sample| (sample, (area(to - sample) - area(from - sample)) / (to - from)));
    // A cell cut by the edge has its centre elsewhere. A fitted line leads back to the position.
    let centre = (from + to) / 2.0;
    let variance: f64 =
        shares.clone().map(|(sample, share)| share * (sample - centre) * (sample - centre)).sum();
    let tilt = (position - centre) / variance;
    (
        from as usize,
        shares.map(|(sample, share)| share * (1.0 + tilt * (sample - centre))).collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(taps: &Taps, sample: impl Fn(usize) -> f64) -> f64 {
        taps.samples().zip(&taps.weights).map(|(at, &weight)| sample(at) * f64::from(weight)).sum()
    }

    #[test]
    fn a_ramp_stays_a_ramp_up_to_the_edges() {
        for (count, cells) in [(2, 7), (30, 100), (30, 28), (100, 70), (100, 9), (100, 1)] {
            let step = (count - 1) as f64 / cells as f64;
            for position in (0..=cells).map(|cell| cell as f64 * step) {
                let value = apply(&Taps::new(position, step, count), |at| 5.0 + at as f64);
                assert!((value - 5.0 - position).abs() < 1e-4, "{count} to {cells} at {position}");
            }
        }
    }

    #[test]
    fn tabled_weights_give_what_exact_ones_do() {
        let wave = |at: usize| libm::sin(at as f64 * 0.3);
        for step in [0.2, 1.0, 1.4, 7.3] {
            let phases = Phases::new(step, 60);
            for position in (0..400).map(|at| 8.0 + f64::from(at) * 0.1003) {
                let (first, weights) = phases.at(position).unwrap();
                let tabled = Taps { first, weights: weights.to_vec(), is_outside: false };
                let exact = apply(&Taps::new(position, step, 60), wave);
                assert!((apply(&tabled, wave) - exact).abs() < 3e-4, "{step} at {position}");
            }
            assert!(phases.at(0.5).is_none() && phases.at(58.5).is_none());
        }
    }

    #[test]
    fn enlarging_follows_a_parabola_and_shrinking_averages_stripes_away() {
        assert!((apply(&Taps::new(4.3, 0.1, 10), |at| (at * at) as f64) - 4.3 * 4.3).abs() < 1e-5);
        for step in [2.0, 4.0, 10.0] {
            assert!((apply(&Taps::new(20.0, step, 50), |at| (at % 2) as f64) - 0.5).abs() < 1e-6);
        }
    }
}
