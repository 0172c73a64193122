//! Where on the terrain a file goes.

use super::affine::{Affine, bounds, probes};
use super::{Description, Fit, geokeys};
use crate::data::{Georeference, Grid, Window};
use crate::formats::FileProblem;
use crate::formats::system::Transform;

/// A file within this share of the terrain's size and shape is stretched without a word.
const UNDISTORTED: f64 = 0.02;
/// Text files round their coordinates by up to this share of a cell, which should not cost them a
/// resampling.
const ROUNDING: f64 = 0.01;
/// Steps along each side of the terrain at which its place in another system is looked at.
const PROBES: usize = 16;
/// Samples of a mosaic kept around the terrain, from which voids at its edge are filled.
const SURROUNDINGS: f64 = 64.0;

/// Where a terrain's samples lie among a file's.
pub(super) enum Placement {
    /// The file's fractional columns at the terrain's west and east edge, and its rows at the
    /// north and south edge.
    Aligned([[f64; 2]; 2]),
    Warped(Box<Mapping>),
}

/// From metres on the map, by way of both systems, to a file's column and row.
pub(super) struct Mapping {
    map: Affine,
    transform: Transform,
    file: Affine,
}

impl Mapping {
    pub fn position(&self, metres: [f64; 2]) -> [f64; 2] {
        self.file.locate(self.transform.apply(self.map.apply(metres)))
    }
}

/// The way from one place's system to another's, if there is one.
pub(crate) fn between(from: &Georeference, to: &Georeference) -> Option<Transform> {
    let known = geokeys::system(from).zip(geokeys::system(to));
    known
        .and_then(|(source, target)| Transform::new(&source, &target, to.centre()[0]))
        .or_else(|| geokeys::is_same_system(from, to).then_some(Transform::NONE))
}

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

    fn mapping(&self, file: &Description) -> Option<Mapping> {
        let (map, place) = self.georeference.zip(file.georeference.as_ref())?;
        let ([west, north], [east, south]) = (map.north_west, map.south_east);
        let (across, down) =
            ([(east - west) / self.extent[0], 0.0], [0.0, (north - south) / self.extent[1]]);
        let file = file.turned.unwrap_or(Affine::between(place, file.size));
        let mut transform = between(map, place)?;
        // A file that spans the globe has each end's longitude twice. Those that it holds stay.
        let [low, high] =
            [place.north_west[0] - file.across[0], place.south_east[0] + file.across[0]];
        if transform.keeps_system() && low <= west && east <= high {
            transform = Transform::NONE;
        }
        Some(Mapping { map: Affine { origin: [west, south], across, down }, transform, file })
    }

    /// The part of a file that the terrain and its surroundings cover, if it goes by coordinates.
    pub(super) fn footprint(&self, file: &Description) -> Option<Window> {
        let mapping = self.mapping(file).filter(|_| self.fit == Fit::Auto)?;
        let [low, high] =
            bounds(probes([[0.0; 2], self.extent], PROBES).map(|at| mapping.position(at)));
        let along = |axis: usize| {
            // The outline may bulge between the probes.
            let margin = SURROUNDINGS + (high[axis] - low[axis]) / (PROBES * PROBES) as f64;
            let first = (low[axis] - margin).max(0.0) as usize;
            let end = ((high[axis] + margin) as usize).saturating_add(1).min(file.size[axis]);
            (end > first.saturating_add(1)).then(|| (first, end - first))
        };
        let ((column, width), (row, height)) = along(0).zip(along(1))?;
        Some(Window { column, row, width, height })
    }

    /// None if the file lies wholly outside the terrain.
    fn by_coordinates(&self, mapping: Mapping, file: &Description) -> Option<Placement> {
        let (map, place) = self.georeference.zip(file.georeference.as_ref())?;
        let cells = file.size.map(|side| (side - 1) as f64);
        let overlaps = |[low, high]: [[f64; 2]; 2]| {
            (0..2).all(|axis| low[axis] < cells[axis] && high[axis] > 0.0)
        };
        let cell = [mapping.file.across[0], mapping.file.down[1]].map(|step| step.abs() * ROUNDING);
        let moved = |at: [f64; 2]| [0, 1].map(|axis| mapping.transform.apply(at)[axis] - at[axis]);
        // One system spelled two ways moves nothing, and longitudes from 0 to 360 move all alike.
        let shift = moved(map.centre());
        let is_even = |at| (0..2).all(|axis| (moved(at)[axis] - shift[axis]).abs() < cell[axis]);
        if file.turned.is_some() || !probes([map.north_west, map.south_east], 2).all(is_even) {
            let reach =
                bounds(probes([[0.0; 2], self.extent], PROBES).map(|at| mapping.position(at)));
            return overlaps(reach).then(|| Placement::Warped(Box::new(mapping)));
        }
        let edges = [0, 1].map(|axis| {
            let (first, last) = (place.north_west[axis], place.south_east[axis]);
            let shift = if shift[axis].abs() < cell[axis] { 0.0 } else { shift[axis] };
            [map.north_west[axis], map.south_east[axis]]
                .map(|edge| (edge + shift - first) / (last - first) * cells[axis])
        });
        let snap = |index: f64| {
            if (index - index.round()).abs() < ROUNDING { index.round() } else { index }
        };
        overlaps([0, 1].map(|end| edges.map(|ends| ends[end])))
            .then(|| Placement::Aligned(edges.map(|ends| ends.map(snap))))
    }

    pub(super) fn placement(
        &self,
        file: &Description,
        warnings: &mut Vec<FileProblem>,
    ) -> Result<Placement, FileProblem> {
        let cells = file.size.map(|side| (side - 1) as f64);
        let shape = file.extent().unwrap_or(cells);
        let centred = |scale: f64| {
            Placement::Aligned([0, 1].map(|axis| {
                let share = self.extent[axis] / (shape[axis] * scale);
                [1.0 - share, 1.0 + share].map(|end| end * cells[axis] / 2.0)
            }))
        };
        let scales = [0, 1].map(|axis| self.extent[axis] / shape[axis]);
        let stretched = Placement::Aligned(cells.map(|cells| [0.0, cells]));
        match (self.fit, self.georeference.zip(file.georeference.as_ref())) {
            (Fit::Actual, _) if file.spacing.is_none() => {
                return Err(FileProblem::new("the file does not say how large it is")
                    .hint("give its `cell: 30m`"));
            }
            (Fit::Actual, _) => return Ok(centred(1.0)),
            (Fit::Cover, _) => return Ok(centred(scales[0].max(scales[1]))),
            (Fit::Auto, Some((map, place))) => {
                let Some(mapping) = self.mapping(file) else {
                    warnings.push(unknown_system(map));
                    return Ok(stretched);
                };
                let shift = mapping.transform.warning();
                if let Some(placement) = self.by_coordinates(mapping, file) {
                    warnings.extend(shift);
                    return Ok(placement);
                }
                // Coordinates in no known system may be anybody's own.
                let is_named = !map.keys.is_empty() && !place.keys.is_empty();
                if is_named && file.turned.is_none() && geokeys::is_same_system(map, place) {
                    return Err(FileProblem::new(
                        "by its coordinates the file lies wholly outside the terrain",
                    )
                    .hint("to use it anyway, say `fit: stretch`, `fit: cover` or `fit: actual`"));
                }
                warnings.push(
                    FileProblem::new("by its coordinates the file lies outside the terrain, so it was stretched over it")
                        .hint("say `fit: stretch`, `fit: cover` or `fit: actual`"),
                );
            }
            (Fit::Auto, None) if file.turned.is_some() => warnings.push(
                FileProblem::new(
                    "the grid is rotated, and was read as stored, since the terrain has no place",
                )
                .hint("turn it north up with `terrain { like: \"...\" }`, or say `fit: stretch`"),
            ),
            (Fit::Auto, None) => warnings.extend(self.distortion(file, scales)),
            (Fit::Stretch, _) => {}
        }
        Ok(stretched)
    }

    fn distortion(&self, file: &Description, scales: [f64; 2]) -> Option<FileProblem> {
        let differs = |ratio: f64| (ratio - 1.0).abs() > UNDISTORTED;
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

fn unknown_system(map: &Georeference) -> FileProblem {
    let target = geokeys::epsg(map).map_or("SYSTEM".into(), |code| format!("EPSG:{code}"));
    FileProblem::new("the file is in another coordinate system than the terrain, one of which is not known, and was stretched over it")
        .hint(format!("reproject it: gdalwarp -t_srs {target} -r cubic in.tif out.tif"))
        .hint("or say `fit: stretch`")
}
