//! Spreads what drops did at single cells over the cells around.

use super::area::Area;
use super::pace::Pace;
use crate::numerics::math::max;
use crate::numerics::neighbours::Beyond;

/// The most cells that a brush reaches to either side.
pub const MAX_REACH: usize = 7;

/// A round bell of unit sum, (1 - (x/r)²)² along each axis. It is as wide as a cone of the same
/// radius, and takes two short passes where the cone would take a square of taps.
#[derive(Debug, Clone, Copy)]
pub struct Brush {
    /// From the centre outward.
    pub weights: [f32; MAX_REACH + 1],
}

impl Brush {
    /// `radius` is in cells. A brush narrower than this allows would leave a checkerboard.
    pub fn new(radius: f32) -> Self {
        let mut weights = std::array::from_fn(|cells| {
            let along = cells as f32 / max(radius, 1.5);
            let bell = max(1.0 - along * along, 0.0);
            bell * bell
        });
        let sum = 2.0 * weights.iter().sum::<f32>() - weights[0];
        weights.iter_mut().for_each(|weight| *weight /= sum);
        Self { weights }
    }

    pub fn reach(&self) -> usize {
        self.weights.iter().rposition(|&weight| weight > 0.0).unwrap_or(0)
    }

    /// Blurs the rows that `read` writes, and hands each with its row of `target` to `apply`.
    /// The area's borders are mirrors, so nothing is lost.
    #[inline(always)]
    pub fn spread(
        &self,
        pace: Pace,
        area: Area,
        target: &mut [f32],
        read: impl Fn(usize, &mut [f32]) + Sync,
        apply: impl Fn(usize, &[f32], &mut [f32]) + Sync,
    ) {
        let (reach, [width, rows], north) = (self.reach(), area.size, area.first[1]);
        let span = 2 * reach + 1;
        pace.bands(
            target,
            area,
            #[inline(always)]
            |first, band| {
                let (mut line, mut ring) = (vec![0.0; width + 2 * reach], vec![0.0; span * width]);
                for lead in 0..band.len() / area.stride + 2 * reach {
                    let row = north
                        + Beyond::Mirror
                            .index((first - north + lead) as isize - reach as isize, rows);
                    read(row, &mut line[reach..][..width]);
                    for outside in (0..reach).chain(reach + width..2 * reach + width) {
                        line[outside] = line[reach
                            + Beyond::Mirror.index(outside as isize - reach as isize, width)];
                    }
                    self.sum(&mut ring[lead % span * width..][..width], |tap| &line[tap..]);
                    if let Some(done) = lead.checked_sub(2 * reach) {
                        self.sum(&mut line[..width], |tap| &ring[(done + tap) % span * width..]);
                        apply(first + done, &line[..width], area.row_mut(band, done));
                    }
                }
            },
        );
    }

    /// The weighted sum of the lines that `tap` gives, from one end of the brush to the other.
    #[inline(always)]
    fn sum<'a>(&self, sums: &mut [f32], tap: impl Fn(usize) -> &'a [f32]) {
        let reach = self.reach();
        for (sum, value) in sums.iter_mut().zip(tap(reach)) {
            *sum = value * self.weights[0];
        }
        for cells in 1..=reach {
            let weight = self.weights[cells];
            for (sum, (a, b)) in
                sums.iter_mut().zip(tap(reach - cells).iter().zip(tap(reach + cells)))
            {
                *sum += (a + b) * weight;
            }
        }
    }
}
