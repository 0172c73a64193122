//! TIFF, with GeoTIFF tags that give the cell size and, if known, the place on Earth.

use std::io::{self, Cursor, Seek, Write};

use tiff::TiffResult;
use tiff::encoder::colortype::{ColorType, Gray16, Gray32Float};
use tiff::encoder::{TiffEncoder, TiffKind, TiffValue};
use tiff::tags::Tag;

use super::{Options, Place};
use crate::data::{Field, Georeference};
use crate::formats::raster::geokeys;

/// All but the samples.
struct Description<'a> {
    field: &'a Field,
    place: Place,
    georeference: Option<&'a Georeference>,
    /// Items of GDAL's metadata.
    items: String,
}

pub(super) fn floats(field: &Field, place: Place, options: &Options) -> io::Result<Vec<u8>> {
    let (georeference, items) = (options.georeference, String::new());
    encode::<Gray32Float>(&field.values, Description { field, place, georeference, items })
}

/// `codes` spread the options' range over 16 bits.
pub(super) fn integers(
    codes: &[u16],
    field: &Field,
    place: Place,
    &Options { range: [low, high], georeference, .. }: &Options,
) -> io::Result<Vec<u8>> {
    let items = item("offset", low) + &item("scale", (high - low) / f64::from(u16::MAX));
    encode::<Gray16>(codes, Description { field, place, georeference, items })
}

fn item(role: &str, value: impl std::fmt::Display) -> String {
    format!(r#"<Item name="{}" sample="0" role="{role}">{value}</Item>"#, role.to_uppercase())
}

fn encode<C: ColorType>(samples: &[C::Inner], description: Description) -> io::Result<Vec<u8>>
where
    [C::Inner]: TiffValue,
{
    let size = size_of_val(samples) + (1 << 20);
    let mut bytes = Vec::with_capacity(size);
    let output = Cursor::new(&mut bytes);
    let written = if u32::try_from(size).is_ok() {
        TiffEncoder::new(output).and_then(|file| write::<C>(file, samples, description))
    } else {
        TiffEncoder::new_big(output).and_then(|file| write::<C>(file, samples, description))
    };
    written.map_err(|error| io::Error::other(format!("cannot encode the TIFF: {error}")))?;
    Ok(bytes)
}

fn write<C: ColorType>(
    mut file: TiffEncoder<impl Write + Seek, impl TiffKind>,
    samples: &[C::Inner],
    Description { field, place, georeference, mut items }: Description,
) -> TiffResult<()>
where
    [C::Inner]: TiffValue,
{
    let mut image = file.new_image::<C>(field.width() as u32, field.height() as u32)?;
    let tags = image.encoder();
    let ([west, north], [across, down]) = (place.north_west, place.step);
    let corner = [0.0, 0.0, 0.0, west - across / 2.0, north + down / 2.0, 0.0];
    tags.write_tag(Tag::ModelPixelScaleTag, &[across, down, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &corner[..])?;
    if let Some(georeference) = georeference.filter(|known| known.keys.len() > 4) {
        tags.write_tag(Tag::GeoKeyDirectoryTag, &geokeys::for_export(georeference)[..])?;
        if !georeference.key_doubles.is_empty() {
            tags.write_tag(Tag::GeoDoubleParamsTag, &georeference.key_doubles[..])?;
        }
        if !georeference.key_text.is_empty() {
            // The keys index this text by bytes, so each stray byte becomes one character.
            let ascii = |byte: u8| if matches!(byte, 1..=127) { byte as char } else { '?' };
            let text: String = georeference.key_text.bytes().map(ascii).collect();
            tags.write_tag(Tag::GeoAsciiParamsTag, text.as_str())?;
        }
        if geokeys::plane_unit(georeference).is_some_and(|unit| unit.is_feet()) {
            // Beside coordinates in feet, readers would take the heights for feet too.
            items += &item("unittype", "metre");
        }
    }
    if !items.is_empty() {
        let metadata = format!("<GDALMetadata>{items}</GDALMetadata>");
        tags.write_tag(geokeys::GDAL_METADATA, metadata.as_str())?;
    }
    image.write_data(samples)
}
