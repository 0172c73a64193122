//! What the readers of vector files collect, and how it comes to lie on the map.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::{Frame, LARGEST_NUMBER, Options};
use crate::data::{Georeference, Path, Paths, Point, Points, Vertex};
use crate::formats::FileProblem;
use crate::formats::raster::number::{self, quote};
use crate::formats::raster::{Decimal, between, geokeys, units};
use crate::formats::system::Transform;

pub(super) const HEIGHT_KEYS: [&str; 5] = ["z", "height", "elevation", "ele", "elev"];

/// x, y and z in a file's own units. A z of NaN is none.
pub(super) type Position = [f64; 3];

pub(super) enum Geometry {
    Point(Position),
    Line(Vec<Position>),
    /// Rings, of which those inside others are holes.
    Polygon(Vec<Vec<Position>>),
    Many(Vec<Geometry>),
}

/// What a file's x and y are.
pub(super) enum Space {
    /// Metres on the map.
    Map,
    /// The terrain's coordinates, or else longitude and latitude if only those lie on the map.
    Unstated,
    /// Those of a system that the file names.
    Stated(Georeference),
    /// Longitude and latitude on WGS 84, as the format demands.
    Globe,
}

/// The points and lines of a file.
#[derive(Default)]
pub struct Shapes {
    pub(super) points: Points,
    pub(super) paths: Paths,
    pub warnings: Vec<FileProblem>,
    /// How many points and paths lie on the map already. The rest are in the file's coordinates.
    settled: [usize; 2],
    /// Whether the file said in what unit its heights are, which are then metres.
    pub(super) has_metres: bool,
    polygons: u32,
    species_numbers: BTreeMap<String, u32>,
    /// The properties that were warned of.
    unreadable: BTreeSet<String>,
}

/// What a file may say of a point besides its place.
pub(super) struct Instance<'a> {
    pub species: &'a str,
    pub scale: Option<f64>,
    pub rotation: Option<f64>,
}

/// A number that a GIS stores as text, perhaps with a decimal comma or a unit of length.
fn number_in_text(text: &str) -> Option<f64> {
    let text = text.trim();
    let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '.');
    let unit = match text[digits.len()..].trim_matches('.') {
        "" => 1.0,
        name => units::named(name)?,
    };
    match [Decimal::Point, Decimal::Comma].map(|mark| number::parse(digits.trim(), mark)) {
        [Some(_), Some(_)] if digits.contains(',') => None,
        [point, comma] => Some(point.or(comma)? * unit),
    }
}

impl Shapes {
    /// The points, unless the file holds only lines.
    pub fn into_points(self) -> Result<Points, FileProblem> {
        if self.points.points.is_empty() && !self.paths.paths.is_empty() {
            return Err(FileProblem::new("the file holds lines, not points; read it with `paths`"));
        }
        Ok(self.points)
    }

    /// The lines, unless the file holds only points. Each ring of a polygon is a closed line.
    pub fn into_paths(self) -> Result<Paths, FileProblem> {
        if self.paths.paths.is_empty() && !self.points.points.is_empty() {
            return Err(FileProblem::new(
                "the file holds points, not lines; read it with `points`",
            ));
        }
        Ok(self.paths)
    }

    /// The first of `keys` that the object has, in any letter case. Maps hold free text under any
    /// key, so what is no number is left out, with a warning.
    pub(super) fn property(&mut self, object: &Value, keys: &[&str]) -> Option<f64> {
        let is_blank = |value: &Value| {
            value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty())
        };
        let (name, value) = keys.iter().find_map(|key| {
            object
                .as_object()?
                .iter()
                .find(|(name, value)| name.eq_ignore_ascii_case(key) && !is_blank(value))
        })?;
        let number = value.as_f64().or_else(|| number_in_text(value.as_str()?));
        let number = number.filter(|number| number.abs() <= LARGEST_NUMBER);
        if number.is_none() && self.unreadable.insert(name.clone()) {
            let shown = quote(&value.as_str().map_or(value.to_string(), String::from));
            self.warnings.push(FileProblem::new(format!(
                "`{name}` was ignored where it is no number, such as {shown}"
            )));
        }
        number
    }

    pub(super) fn add_point(&mut self, place: Vertex, instance: &Instance) {
        let names = &mut self.points.species;
        let species = *self.species_numbers.entry(instance.species.into()).or_insert_with(|| {
            names.push(instance.species.into());
            names.len() as u32 - 1
        });
        self.points.points.push(Point {
            x: place.x,
            y: place.y,
            z: place.z as f32,
            scale: instance.scale.unwrap_or(1.0) as f32,
            rotation: instance.rotation.unwrap_or(0.0) as f32,
            species,
        });
    }

    fn vertices(
        &mut self,
        positions: &[Position],
        properties: &Value,
    ) -> Result<Vec<Vertex>, FileProblem> {
        let lacks_height = positions.iter().any(|position| position[2].is_nan());
        let height = lacks_height.then(|| self.property(properties, &HEIGHT_KEYS)).flatten();
        let width = self.property(properties, &["width"]).unwrap_or(0.0).max(0.0);
        let vertex = |&[x, y, z]: &Position| {
            let z = if z.is_nan() { height.unwrap_or(0.0) } else { z };
            match [x, y, z]
                .into_iter()
                .find(|number| number.is_nan() || number.abs() > LARGEST_NUMBER)
            {
                Some(number) => Err(FileProblem::new(format!("{number:e} is out of range"))),
                None => Ok(Vertex { x, y, z, width }),
            }
        };
        positions.iter().map(vertex).collect()
    }

    fn add_line(
        &mut self,
        positions: &[Position],
        properties: &Value,
        polygon: u32,
    ) -> Result<(), FileProblem> {
        let mut vertices = self.vertices(positions, properties)?;
        // A list of another length is left over from before the line was edited.
        let widths =
            properties["widths"].as_array().filter(|widths| widths.len() == vertices.len());
        for (vertex, width) in vertices.iter_mut().zip(widths.into_iter().flatten()) {
            let width = width.as_f64().or_else(|| number_in_text(width.as_str()?));
            vertex.width =
                width.filter(|&width| width <= LARGEST_NUMBER).unwrap_or(vertex.width).max(0.0);
        }
        let order = self.property(properties, &["order"]).unwrap_or(0.0) as u32;
        self.paths.paths.extend((!vertices.is_empty()).then_some(Path {
            vertices,
            order,
            polygon,
        }));
        Ok(())
    }

    /// Adds a feature. Its properties are a JSON object, whatever the format.
    pub(super) fn add(
        &mut self,
        geometry: &Geometry,
        properties: &Value,
    ) -> Result<(), FileProblem> {
        match geometry {
            Geometry::Point(position) => {
                let place = self.vertices(&[*position], properties)?[0];
                let named = |key: &str| {
                    let mut members = properties
                        .as_object()?
                        .iter()
                        .filter(|(name, _)| name.eq_ignore_ascii_case(key));
                    properties[key]
                        .as_str()
                        .or_else(|| members.find_map(|(_, value)| value.as_str()))
                };
                let instance = Instance {
                    species: named("species").or(named("name")).unwrap_or_default(),
                    scale: self.property(properties, &["scale"]),
                    rotation: self.property(properties, &["rotation"]),
                };
                self.add_point(place, &instance);
                Ok(())
            }
            Geometry::Line(positions) => self.add_line(positions, properties, 0),
            Geometry::Polygon(rings) => {
                self.polygons += 1;
                rings.iter().try_for_each(|ring| self.add_line(ring, properties, self.polygons))
            }
            Geometry::Many(parts) => parts.iter().try_for_each(|part| self.add(part, properties)),
        }
    }

    /// The places that are still in the file's coordinates.
    fn unsettled(&self) -> impl Iterator<Item = Vertex> {
        let points = self.points.points[self.settled[0]..].iter();
        let points = points.map(|&Point { x, y, z, .. }| Vertex { x, y, z: z.into(), width: 0.0 });
        points.chain(
            self.paths.paths[self.settled[1]..]
                .iter()
                .flat_map(|path| path.vertices.iter().copied()),
        )
    }

    /// The way from the file's coordinates to the terrain's, and the system that they are in.
    fn way(
        &mut self,
        space: Space,
        frame: &Frame,
    ) -> Result<(Transform, Option<Georeference>), FileProblem> {
        let is_on_globe = self.unsettled().all(|at| at.x.abs() <= 360.0 && at.y.abs() <= 90.0);
        let (globe, terrain) = (geokeys::from_code(4326), frame.place.as_ref());
        let from = |system: &Georeference| {
            between(system, terrain.filter(|place| !place.keys.is_empty())?)
        };
        let as_it_is = (Transform::NONE, terrain.cloned());
        match space {
            Space::Map => Ok((Transform::NONE, None)),
            Space::Globe => from(&globe).map(|way| (way, None)).ok_or_else(|| {
                FileProblem::new("its places are longitudes and latitudes, but the terrain is in no known system")
                    .hint("use `terrain { like: \"dem.tif\" }`, or give the terrain a `longitude` and a `latitude`")
            }),
            Space::Unstated => {
                let is_on_map = |way: &Transform| frame.touches(self.unsettled().map(|at| way.apply([at.x, at.y])));
                let way = from(&globe).filter(|way| is_on_globe && !is_on_map(&Transform::NONE) && is_on_map(way));
                Ok(way.map_or(as_it_is, |way| (way, None)))
            }
            // Some programs label whatever they write as WGS 84.
            Space::Stated(system) if geokeys::epsg(&system) == Some(4326) && !is_on_globe => {
                self.warnings.extend(terrain.map(|_| {
                    FileProblem::new("it claims to be in degrees and is not, so it was taken to be in the terrain's system")
                }));
                Ok(as_it_is)
            }
            Space::Stated(system) => match (from(&system), geokeys::epsg(&system), frame.code) {
                (Some(way), ..) => Ok((way, Some(system))),
                (None, Some(file), Some(terrain)) => Err(FileProblem::new(format!(
                    "the file is in EPSG:{file} and the terrain in EPSG:{terrain}, one of which is not known; \
                     convert it with `ogr2ogr -t_srs EPSG:{terrain}`"
                ))),
                _ => {
                    self.warnings.extend(terrain.filter(|place| !place.keys.is_empty()).map(|_| {
                        FileProblem::new("its system or the terrain's is not known, so they were taken to be the same")
                            .hint("if they are not, convert the file with `ogr2ogr -t_srs`")
                    }));
                    Ok((Transform::NONE, Some(system)))
                }
            },
        }
    }

    /// Metres in the unit of the heights that are not yet settled.
    fn height_unit(
        &mut self,
        system: Option<&Georeference>,
        is_stated: bool,
        options: &Options,
    ) -> f64 {
        let stated = system.filter(|_| is_stated).and_then(geokeys::height_unit);
        let known = if self.has_metres { Some(1.0) } else { options.unit.or(stated) };
        let is_in_feet = system.and_then(geokeys::plane_unit).is_some_and(|unit| unit.is_feet());
        if known.is_none() && is_in_feet && self.unsettled().any(|at| at.z != 0.0) {
            self.warnings.push(
                FileProblem::new(
                    "x and y are in feet, but heights have no unit and were read as metres",
                )
                .hint("say `unit: us_feet`, `unit: feet` or `unit: metres`"),
            );
        }
        known.unwrap_or(1.0)
    }

    /// Moves what was added since the last call into metres on the map.
    pub(super) fn settle(
        &mut self,
        space: Space,
        frame: &Frame,
        options: &Options,
    ) -> Result<(), FileProblem> {
        let (is_map, is_stated) = (matches!(space, Space::Map), matches!(space, Space::Stated(_)));
        let (way, system) = self.way(space, frame)?;
        let metres = self.height_unit(system.as_ref(), is_stated, options);
        self.warnings.extend(way.warning());
        let onto_map =
            |way: &Transform, at: [f64; 2]| if is_map { at } else { frame.metres(way.apply(at)) };
        let is_sound = |x: f64, y: f64| x.abs() <= LARGEST_NUMBER && y.abs() <= LARGEST_NUMBER;
        let before = self.unsettled().count();
        for mut point in self.points.points.split_off(self.settled[0]) {
            [point.x, point.y] = onto_map(&way, [point.x, point.y]);
            point.z = (f64::from(point.z) * metres) as f32;
            self.points.points.extend(is_sound(point.x, point.y).then_some(point));
        }
        for mut path in self.paths.paths.split_off(self.settled[1]) {
            // A line keeps together, wherever the seam of longitudes falls.
            let xs = || path.vertices.iter().map(|vertex| vertex.x);
            let middle =
                [(xs().fold(f64::MAX, f64::min) + xs().fold(f64::MIN, f64::max)) / 2.0, 0.0];
            let (way, shift) = match way.keeps_system() {
                true => (&Transform::NONE, way.apply(middle)[0] - middle[0]),
                false => (&way, 0.0),
            };
            for vertex in &mut path.vertices {
                [vertex.x, vertex.y] = onto_map(way, [vertex.x + shift, vertex.y]);
                vertex.z *= metres;
            }
            let pieces =
                path.vertices.split(|at| !is_sound(at.x, at.y)).filter(|piece| !piece.is_empty());
            match path.polygon {
                0 => self.paths.paths.extend(pieces.map(|piece| path.through(piece.to_vec()))),
                _ => self.paths.paths.extend(
                    Some(path.through(pieces.flatten().copied().collect()))
                        .filter(|ring| !ring.vertices.is_empty()),
                ),
            }
        }
        let lost = before - self.unsettled().count();
        self.warnings.extend((lost > 0).then(|| {
            FileProblem::new(format!(
                "{lost} places lie beyond the reach of the terrain's system, and were left out"
            ))
        }));
        (self.settled, self.has_metres) =
            ([self.points.points.len(), self.paths.paths.len()], false);
        Ok(())
    }
}
