//! The tags that place a TIFF on Earth, and GDAL's for units and voids.

use ::tiff::TiffError;
use ::tiff::tags::Tag;

use super::File;
use crate::data::Georeference;
use crate::formats::FileProblem;
use crate::formats::raster::affine::Affine;
use crate::formats::raster::source::Header;
use crate::formats::raster::{geokeys, units};

fn text(file: &mut File, tag: Tag) -> Option<String> {
    file.get_tag_ascii_string(tag).ok()
}

fn doubles(file: &mut File, tag: Tag) -> Result<Vec<f64>, TiffError> {
    file.find_tag(tag)?.map_or(Ok(Vec::new()), |value| value.into_f64_vec())
}

pub(super) fn nodata(file: &mut File) -> Option<f64> {
    text(file, Tag::GdalNodata)?.trim().replace(',', ".").parse().ok()
}

pub(super) fn read(file: &mut File, header: &mut Header) -> Result<(), FileProblem> {
    let system = Georeference {
        keys: file.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default(),
        key_doubles: doubles(file, Tag::GeoDoubleParamsTag)?,
        key_text: text(file, Tag::GeoAsciiParamsTag).unwrap_or_default(),
        ..Georeference::default()
    };
    let inset = if geokeys::is_pixel_a_point(&system) { 0.0 } else { 0.5 };
    let scale = doubles(file, Tag::ModelPixelScaleTag)?;
    let tie = doubles(file, Tag::ModelTiepointTag)?;
    let matrix = doubles(file, Tag::ModelTransformationTag)?;
    // Beside a vertical system, the third scale and the tie point's heights turn numbers to heights.
    if let (&[_, _, up, ..], &[_, _, stored, _, _, height, ..]) = (&scale[..], &tie[..])
        && up.is_normal()
        && (height - stored * up).is_finite()
        && geokeys::has_vertical_system(&system)
    {
        header.scale_and_offset = [up, height - stored * up];
    }
    header.set_system(system);
    read_metadata(file, header);
    let corner = match (&scale[..], &tie[..], &matrix[..]) {
        (&[across, down, ..], &[column, row, _, x, y, ..], _) => Affine {
            origin: [x - column * across, y + row * down],
            across: [across, 0.0],
            down: [0.0, -down],
        },
        (_, _, &[xx, xy, _, x, yx, yy, _, y, ..]) => {
            Affine { origin: [x, y], across: [xx, yx], down: [xy, yy] }
        }
        (_, [], []) => return Ok(()),
        _ => {
            header.warnings.push(
                FileProblem::new(
                    "the grid is warped between control points, and was read as stored",
                )
                .hint("straighten it first: gdalwarp in.tif out.tif"),
            );
            return Ok(());
        }
    };
    header.place_by(Affine { origin: corner.apply([inset; 2]), ..corner });
    Ok(())
}

/// GDAL keeps the first band's scale, offset and unit as `<Item sample="0" role="…">value</Item>`.
fn read_metadata(file: &mut File, header: &mut Header) {
    let metadata = text(file, geokeys::GDAL_METADATA).unwrap_or_default();
    let item = |role: &str| {
        let role = format!("role=\"{role}\"");
        let mut items = metadata.split("<Item").filter_map(|item| item.split_once('>'));
        let (_, rest) =
            items.find(|(tag, _)| tag.contains(&role) && tag.contains("sample=\"0\""))?;
        rest.split('<').next()
    };
    let number = |role| item(role)?.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let [scale, offset] = header.scale_and_offset;
    header.scale_and_offset =
        [number("scale").unwrap_or(scale), number("offset").unwrap_or(offset)];
    item("unittype").inspect(|name| units::apply_name(header, name));
}
