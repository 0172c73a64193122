//! Where on the terrain a file goes.

use super::{Description, Fit, geokeys};
use crate::data::{Georeference, Grid};
use crate::formats::FileProblem;

/// The map that a file is read onto.
#[derive(Debug, Clone, Copy)]
pub struct Target<'a> {
    /// The samples wanted: any window of the map, at any resolution.
    pub grid: Grid,
    /// The terrain's extent, which a coarser grid may overshoot to the north or east.
    pub extent: [f64; 2],
    pub georeference: Option<&'a Georeference>,
    pub fit: Fit,
}

impl Target<'_> {
    /// Stretches a file over `grid`'s whole map.
    #[cfg(test)]
    pub fn new(grid: Grid) -> Self {
        Self { grid, extent: grid.extent(), georeference: None, fit: Fit::Stretch }
    }

    /// The file's fractional columns at the terrain's west and east edge, and its rows at the
    /// north and south edge.
    pub(super) fn edges(
        &self,
        file: &Description,
        warnings: &mut Vec<FileProblem>,
    ) -> Result<[[f64; 2]; 2], FileProblem> {
        let cells = file.size.map(|side| (side - 1) as f64);
        let shape = file.extent().unwrap_or(cells);
        let centred = |scale: f64| {
            [0, 1].map(|axis| {
                let share = self.extent[axis] / (shape[axis] * scale);
                [1.0 - share, 1.0 + share].map(|end| end * cells[axis] / 2.0)
            })
        };
        let scales = [0, 1].map(|axis| self.extent[axis] / shape[axis]);
        match (self.fit, self.georeference.zip(file.georeference.as_ref())) {
            (Fit::Actual, _) if file.spacing.is_none() => {
                return Err(FileProblem::new("the file does not say how large it is").hint("give its `cell: 30m`"));
            }
            (Fit::Actual, _) => return Ok(centred(1.0)),
            (Fit::Cover, _) => return Ok(centred(scales[0].max(scales[1]))),
            (Fit::Auto, Some((map, place))) if geokeys::is_same_system(map, place) => {
                match by_coordinates(map, place, cells) {
                    // Coordinates in no known system may be anybody's own.
                    Err(_) if map.keys.is_empty() || place.keys.is_empty() => warnings.push(
                        FileProblem::new("by its coordinates the file lies outside the terrain, so it was stretched over it")
                            .hint("say `fit: stretch`, `fit: cover` or `fit: actual`"),
                    ),
                    edges => return edges,
                }
            }
            (Fit::Auto, Some(_)) => warnings.push(
                FileProblem::new("the file is in another coordinate system than the terrain, and was stretched over it")
                    .hint("reproject it with gdalwarp, or say `fit: stretch`"),
            ),
            (Fit::Auto, None) => warnings.extend(self.distortion(file, scales)),
            (Fit::Stretch, _) => {}
        }
        Ok(cells.map(|cells| [0.0, cells]))
    }

    fn distortion(&self, file: &Description, scales: [f64; 2]) -> Option<FileProblem> {
        let differs = |ratio: f64| (ratio - 1.0).abs() > 0.02;
        let [east, north] = self.extent;
        let hint = "take its size with `terrain { like: \"...\" }`, or say `fit: cover`, `fit: actual` or `fit: stretch`";
        match file.extent() {
            Some([across, down]) if scales.into_iter().any(differs) => Some(
                FileProblem::new(format!(
                    "the file covers {across:.0} x {down:.0} m and was stretched to {east:.0} x {north:.0} m, which changes its slopes"
                ))
                .hint(hint),
            ),
            None if differs(scales[0] / scales[1]) => Some(
                FileProblem::new(format!(
                    "the file's {} x {} samples were stretched out of shape to {east:.0} x {north:.0} m",
                    file.size[0], file.size[1]
                ))
                .hint("say `fit: cover` to crop it, or `fit: stretch`"),
            ),
            _ => None,
        }
    }
}

fn by_coordinates(
    map: &Georeference,
    file: &Georeference,
    cells: [f64; 2],
) -> Result<[[f64; 2]; 2], FileProblem> {
    let edges = [0, 1].map(|axis| {
        let (first, last) = (file.north_west[axis], file.south_east[axis]);
        [map.north_west[axis], map.south_east[axis]]
            .map(|edge| (edge - first) / (last - first) * cells[axis])
    });
    if (0..2).all(|axis| edges[axis][0] < cells[axis] && edges[axis][1] > 0.0) {
        // Text files round their coordinates, which should not cost them a resampling.
        let snap =
            |index: f64| if (index - index.round()).abs() < 0.01 { index.round() } else { index };
        return Ok(edges.map(|ends| ends.map(snap)));
    }
    Err(FileProblem::new("by its coordinates the file lies wholly outside the terrain")
        .hint("to use it anyway, say `fit: stretch`, `fit: cover` or `fit: actual`"))
}
