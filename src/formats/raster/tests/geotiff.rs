use std::io::Cursor;

use ::tiff::encoder::{DirectoryEncoder, TiffEncoder, TiffKindStandard, colortype::GrayI16};
use ::tiff::tags::Tag;

use super::*;

type Tags<'a, 'b> = DirectoryEncoder<'a, Cursor<&'b mut Vec<u8>>, TiffKindStandard>;

/// The samples 10, 20 ... 60 in three columns, under the given keys and tags.
fn tiff(keys: &[[u16; 2]], more: impl FnOnce(&mut Tags)) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut file = TiffEncoder::new(Cursor::new(&mut bytes)).unwrap();
    let mut image = file.new_image::<GrayI16>(3, 2).unwrap();
    let entries = keys.iter().flat_map(|&[key, value]| [key, 0, 1, value]);
    let directory: Vec<u16> = [1, 1, 0, keys.len() as u16].into_iter().chain(entries).collect();
    image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &directory[..]).unwrap();
    more(image.encoder());
    image.write_data(&[10, 20, 30, 40, 50, 60]).unwrap();
    bytes
}

fn place(tags: &mut Tags, [x, y]: [f64; 2], cell: f64) {
    tags.write_tag(Tag::ModelPixelScaleTag, &[cell, cell, 0.0][..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..]).unwrap();
}

fn rewritten(read: &Read) -> Read {
    let field = Field::new(Grid::new(3, 2, 1.0), read.values.clone());
    let georeference = read.description.georeference.as_ref();
    let options = encode::Options { georeference, ..encode::Options::new(Format::Tiff) };
    super::read("a.tif", encode::encode(&[&field], &options).unwrap().bytes)
}

#[test]
fn a_pixel_is_an_area_or_a_point_and_keeps_its_place_through_an_export() {
    for (kind, north_west) in [(1, [1005.0, 1995.0]), (2, [1000.0, 2000.0])] {
        let first = read(
            "a.tif",
            tiff(&[[1024, 1], [1025, kind], [3072, 32_611]], |tags| {
                place(tags, [1000.0, 2000.0], 10.0)
            }),
        );
        for Read { description, .. } in [rewritten(&first), first] {
            assert_eq!((description.spacing, description.epsg()), (Some([10.0; 2]), Some(32_611)));
            assert_eq!(description.georeference.unwrap().north_west, north_west);
        }
    }
}

#[test]
fn feet_become_metres_once() {
    let in_feet = |keys: &[[u16; 2]]| read("a.tif", tiff(keys, |tags| place(tags, [0.0; 2], 10.0)));
    let first = in_feet(&[[1024, 1], [3076, 9002], [4099, 9002]]);
    for Read { description, values, warnings } in [rewritten(&first), first] {
        assert_eq!((description.spacing, values[0], &*warnings), (Some([3.048; 2]), 3.048, ""));
    }
    assert_says(&in_feet(&[[1024, 1], [3076, 9003]]).warnings, "`unit: feet`");
    // The register has California's zone 5 in US feet. A code that it lacks may be in feet too.
    let listed = in_feet(&[[1024, 1], [3072, 2229]]).description.spacing.unwrap();
    assert!((listed[0] - 12_000.0 / 3937.0).abs() < 1e-8);
    assert_says(&in_feet(&[[1024, 1], [3072, 9749]]).warnings, "`coordinates: us_feet`");
}

#[test]
fn web_mercator_shrinks_with_latitude() {
    // This northing is 60° north.
    let file = tiff(&[[1024, 1], [3072, 3857]], |tags| place(tags, [0.0, 8_399_738.0], 10.0));
    assert!((read("a.tif", file).description.spacing.unwrap()[0] - 5.0).abs() < 1e-4);
}

#[test]
fn south_up_rows_scale_offset_and_voids_are_honoured() {
    let file = tiff(&[[1024, 1]], |tags| {
        let mut matrix = [0.0; 16];
        [matrix[0], matrix[5], matrix[15]] = [2.0, 2.0, 1.0];
        tags.write_tag(Tag::ModelTransformationTag, &matrix[..]).unwrap();
        tags.write_tag(Tag::GdalNodata, "20").unwrap();
        let items = r#"<Item name="OFFSET" sample="0" role="offset">100</Item>
                       <Item name="SCALE" sample="0" role="scale">0.5</Item>"#;
        tags.write_tag(geokeys::GDAL_METADATA, items).unwrap();
    });
    assert_near(&read("a.tif", file).values, &[120.0, 125.0, 130.0, 105.0, f32::NAN, 115.0], 0.0);
}

#[test]
fn an_exported_tile_lies_where_its_window_does() {
    let map = Georeference {
        north_west: [100.0, 900.0],
        south_east: [490.0, 610.0],
        ..Georeference::default()
    };
    let field = hills(40, 30);
    let tile =
        field.cropped(field.grid.through(Window { column: 10, row: 20, width: 5, height: 4 }));
    for (format, name) in [(Format::Tiff, "a.tif"), (Format::Asc, "a.asc")] {
        let options = encode::Options { georeference: Some(&map), ..encode::Options::new(format) };
        let file = encode::encode(&[&tile], &options).unwrap().bytes;
        let place = read(name, file).description.georeference.unwrap();
        assert_eq!((place.north_west, place.south_east), ([200.0, 700.0], [240.0, 670.0]));
    }
}

/// Adds a second image: a 1-bit mask whose rows are `101` and `011`.
fn masked(compression: u16) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut file = TiffEncoder::new(Cursor::new(&mut bytes)).unwrap();
    file.write_image::<GrayI16>(3, 2, &[10, 20, 30, 40, 50, 60]).unwrap();
    let mut mask = file.image_directory().unwrap();
    let offset = mask.write_data(&[0b1010_0000_u8, 0b0110_0000][..]).unwrap();
    mask.write_tag(Tag::Compression, compression).unwrap();
    for (tag, value) in [
        (Tag::NewSubfileType, 4),
        (Tag::ImageWidth, 3),
        (Tag::ImageLength, 2),
        (Tag::StripOffsets, offset as u32),
        (Tag::StripByteCounts, 2),
    ] {
        mask.write_tag(tag, value).unwrap();
    }
    mask.finish().unwrap();
    bytes
}

#[test]
fn a_mask_band_marks_voids_or_says_that_it_cannot() {
    assert_near(
        &read("a.tif", masked(1)).values,
        &[10.0, f32::NAN, 30.0, f32::NAN, 50.0, 60.0],
        0.0,
    );
    assert_says(&read("a.tif", masked(7)).warnings, "the mask band cannot be read");
}

#[test]
fn no_data_is_outside_a_mask() {
    let file = tiff(&[], |tags| tags.write_tag(Tag::GdalNodata, "20").unwrap());
    let mask = try_read("a.tif", file, &Options { as_mask: true, ..Options::default() }).unwrap();
    assert!(mask.values[0] > 0.0 && mask.values[1] == 0.0);
}

#[test]
fn other_projections_and_grads_become_metres_on_the_ground() {
    let spacing = |keys: &[[u16; 2]], north, cell| {
        read("a.tif", tiff(keys, |tags| place(tags, [0.0, north], cell)))
            .description
            .spacing
            .unwrap()
    };
    let is_near = |found: [f64; 2], expected: [f64; 2]| {
        (0..2).all(|axis| (found[axis] / expected[axis] - 1.0).abs() < 0.003)
    };
    // Each is at 60° north, where a degree is 55.8 by 111.4 km.
    assert!(is_near(spacing(&[[1024, 1], [3072, 3395]], 8_362_699.0, 10.0), [5.0, 5.0]));
    assert!(is_near(spacing(&[[1024, 1], [3072, 4087]], 6_679_169.0, 10.0), [5.0, 10.0]));
    assert!(is_near(spacing(&[[1024, 2], [2048, 4807]], 60.0 / 0.9, 0.001 / 0.9), [55.8, 111.4]));
}
