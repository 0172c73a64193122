//! What the files beside a raster add to it.
//!
//! As in GDAL, an `.aux.xml` overrules the raster's own header, and the header a world file.

use std::path::Path;

use super::affine::Affine;
use super::options::Options;
use super::source::{Header, Input, Opened, Source, allocate};
use super::{geokeys, tiff, units};
use crate::data::Window;
use crate::formats::inputs::{self, Role};
use crate::formats::{FileProblem, text, xml};

/// The side files of one raster, the preferred ones first.
#[derive(Default)]
pub(super) struct SideFiles(pub Vec<(Role, Input)>);

impl SideFiles {
    pub fn of(path: &Path) -> Result<Self, FileProblem> {
        let open = |(role, path): (_, std::path::PathBuf)| Ok((role, Input::of_file(&path)?));
        inputs::beside(path).map(open).collect::<Result<_, _>>().map(Self)
    }

    fn take(&mut self, role: Role) -> Option<Input> {
        let index = self.0.iter().position(|side| side.0 == role)?;
        Some(self.0.remove(index).1)
    }

    /// The text of the next side file with this role.
    pub fn text(&mut self, role: Role) -> Result<Option<String>, FileProblem> {
        self.take(role).map(|mut input| Ok(text::decode(input.start(u64::MAX)?))).transpose()
    }

    pub fn apply(mut self, (mut header, mut source): Opened) -> Result<Opened, FileProblem> {
        while let Some(text) = self.text(Role::World)? {
            apply_world_file(&mut header, &text);
        }
        let mut nodata = None;
        if let Some(text) = self.text(Role::Auxiliary)? {
            match xml::parse(&text, "`.aux.xml`") {
                Ok(document) => nodata = apply_dataset(&mut header, document.root_element()),
                Err(problem) => header.warnings.push(FileProblem::new(format!(
                    "the `.aux.xml` file beside it was ignored, as {problem}"
                ))),
            }
        }
        while let Some(text) = self.text(Role::Projection)? {
            apply_projection_file(&mut header, &text);
        }
        let mask = self.take(Role::Mask).and_then(|input| open_mask(input, &mut header));
        if nodata.is_some() || mask.is_some() {
            source = Box::new(Voided { source, nodata: nodata.map(|value| value as f32), mask });
        }
        Ok((header, source))
    }
}

/// Takes what a projection file says, where the header is silent.
pub(super) fn apply_projection_file(header: &mut Header, text: &str) {
    let Some(place) = header.georeference.as_ref() else { return };
    if !place.keys.is_empty() && !header.has_vague_system {
        return;
    }
    match geokeys::from_projection_file(text) {
        Some(system) => header.set_system(system),
        None => header.warnings.push(
            FileProblem::new("the `.prj` file beside it is not well-known text, and was ignored")
                .hint("if x and y are in feet, say `coordinates: feet`"),
        ),
    }
}

/// Takes the six lines of a world file, where the header is silent.
fn apply_world_file(header: &mut Header, text: &str) {
    if header.georeference.is_some() {
        return;
    }
    let text = text.replace(',', ".");
    let numbers: Result<Vec<f64>, _> = text.split_whitespace().map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[xx, yx, xy, yy, x, y]) => {
            header.place_by(Affine { origin: [x, y], across: [xx, yx], down: [xy, yy] })
        }
        _ => header
            .warnings
            .push(FileProblem::new("the world file beside it is not six numbers, and was ignored")),
    }
}

/// The band of a GDAL dataset that is read.
pub(super) fn first_band<'a, 't>(dataset: xml::Node<'a, 't>) -> Option<xml::Node<'a, 't>> {
    let bands = ["PAMRasterBand", "VRTRasterBand"].map(|name| xml::children(dataset, name));
    bands.into_iter().flatten().find(|band| band.attribute("band").is_none_or(|n| n == "1"))
}

/// Takes the place, system, scale and unit of an `.aux.xml` or a VRT, and gives its no-data value.
pub(super) fn apply_dataset(header: &mut Header, dataset: xml::Node) -> Option<f64> {
    let terms = xml::text_of(dataset, "GeoTransform").unwrap_or_default().split(',');
    if let Ok(terms) = Vec::from_iter(terms.map_while(|term| term.trim().parse().ok())).try_into() {
        header.place_by(Affine::of_corner(terms));
    }
    // ArcGIS keeps the system in a record of its own.
    let esri = || dataset.descendants().find(|node| node.has_tag_name("WKT"))?.text();
    let stated = xml::text_of(dataset, "SRS").or_else(|| esri().filter(|_| !header.has_system()));
    if let Some(system) = stated.and_then(geokeys::from_name) {
        header.set_system(system);
    }
    let band = first_band(dataset)?;
    let number = |name| xml::text_of(band, name)?.replace(',', ".").parse::<f64>().ok();
    let [scale, offset] = ["Scale", "Offset"].map(|name| number(name).filter(|n| n.is_finite()));
    if scale.or(offset).is_some() {
        header.scale_and_offset = [scale.unwrap_or(1.0), offset.unwrap_or(0.0)];
    }
    xml::text_of(band, "UnitType").inspect(|name| units::apply_name(header, name));
    number("NoDataValue")
}

fn open_mask(input: Input, header: &mut Header) -> Option<Box<dyn Source>> {
    let opened = tiff::open(input, &Options { as_mask: true, ..Options::default() });
    let mask = opened.ok().filter(|(mask, _)| mask.size == header.size).map(|(_, mask)| mask);
    header.warnings.extend(mask.is_none().then(|| {
        FileProblem::new("the `.msk` file beside it does not fit, so its voids count as ground")
    }));
    mask
}

/// A file with the voids that its side files add.
struct Voided {
    source: Box<dyn Source>,
    nodata: Option<f32>,
    mask: Option<Box<dyn Source>>,
}

impl Source for Voided {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        self.source.read(window, values)?;
        values
            .iter_mut()
            .filter(|value| Some(**value) == self.nodata)
            .for_each(|void| *void = f32::NAN);
        if let Some(mask) = &mut self.mask {
            let mut flags = allocate(values.len())?;
            mask.read(window, &mut flags)?;
            let masked = values.iter_mut().zip(flags).filter(|(_, flag)| *flag == 0.0);
            masked.for_each(|(void, _)| *void = f32::NAN);
        }
        Ok(())
    }

    fn has_random_access(&self) -> bool {
        self.source.has_random_access()
    }

    fn warnings(&self) -> Vec<FileProblem> {
        self.source.warnings()
    }
}
