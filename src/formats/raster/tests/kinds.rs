//! The formats of surveys and painters, and the ways in which files say what their numbers mean.

use std::io::Cursor;

use ::image::{ExtendedColorType, ImageEncoder, ImageFormat};
use ::tiff::encoder::{TiffEncoder, colortype};
use ::tiff::tags::Tag;

use super::*;
use crate::data::Cancel;

/// Every file here holds these, north row first, on cells of 30 m.
const HEIGHTS: [f32; 6] = [10.0, 20.0, 30.0, -4.0, f32::NAN, 60.0];

fn little<const N: usize, T>(
    numbers: impl IntoIterator<Item = T>,
    bytes: fn(T) -> [u8; N],
) -> Vec<u8> {
    numbers.into_iter().flat_map(bytes).collect()
}

fn mask(name: &str, bytes: Vec<u8>) -> Read {
    try_read(name, bytes, &Options { as_mask: true, ..Options::default() }).unwrap()
}

fn padded(mut bytes: Vec<u8>, length: usize) -> Vec<u8> {
    bytes.resize(length, 0);
    bytes
}

fn usgs() -> String {
    let header = format!(
        "{:150}{:6}{:6}{:6}{:360}{:6}{:6}{:6}{:270}{:>12}{:>12}{:>12}{:6}{:6}",
        "", 1, 1, 32, "", 2, 2, 4, "", "3.0D+01", "3.0D+01", "1.0D+00", 1, 3
    );
    let profile = |(column, [south, north]): (usize, [i32; 2])| {
        let place = format!(
            "{:>24}{:>24}{:>24}{:>24}{:>24}",
            format!("{}.0D+00", 1000 + 30 * column),
            "2.0D+03",
            "0.0",
            "0.0",
            "0.0"
        );
        format!(
            "{:1024}",
            format!("{:6}{:6}{:6}{:6}{place}{south:6}{north:6}", 1, column + 1, 2, 1)
        )
    };
    format!("{header:1024}")
        + &String::from_iter(
            [[-4, 10], [-32_767, 20], [60, 30]].into_iter().enumerate().map(profile),
        )
}

#[test]
fn the_grids_of_surveys_are_read_north_up() {
    let short = |numbers: &[i16]| little(numbers.to_vec(), i16::to_le_bytes);
    let double = |numbers: &[f64]| little(numbers.to_vec(), f64::to_le_bytes);
    let float = |numbers: &[f32]| little(numbers.to_vec(), f32::to_le_bytes);
    let rows = short(&[10, 20, 30, -4, -9999, 60]);
    let bt = [
        b"binterr1.3",
        &short(&[3, 0, 2, 0, 2, 0, 1, 32, 6326])[..],
        &double(&[985.0, 1075.0, 1985.0, 2045.0]),
    ]
    .concat();
    let envi = "ENVI\nsamples = 3\nlines = 2\ndata type = 2\nbyte order = 0\ndata ignore value = -9999\nmap info = {UTM, 1, 1, 985,\n 2045, 30, 30, 32, North, WGS-84}";
    let files = [
        ("a.bt", [padded(bt, 256), short(&[-4, 10, -32_768, 20, 60, 30])].concat()),
        ("a.grd", [b"DSBB", &short(&[3, 2])[..], &double(&[1000.0, 1060.0, 2000.0, 2030.0, 0.0, 0.0]), &float(&[-4.0, 1.70141e38, 60.0, 10.0, 20.0, 30.0])].concat()),
        ("a.grd", "DSAA\n3 2\n1000 1060\n2000 2030\n-4 60\n-4 1.70141e38 60\n\n10 20 30".into()),
        ("a.asc", "north: 2045\nsouth: 1985\neast: 1075\nwest: 985\nrows: 2\ncols: 3\n10 20 30\n-4 * 60".into()),
        ("a.dem", usgs().into()),
        ("a.zip", zipped([("d/A.BIL", rows.clone()), ("d/A.HDR", "BYTEORDER I\nNROWS 2\nNCOLS 3\nNBITS 16\nULXMAP 1000\nULYMAP 2030\nXDIM 30\nYDIM 30\nNODATA -9999".into())])),
        ("a.zip", zipped([("a.dat", rows), ("a.hdr", envi.into())])),
    ];
    for (name, bytes) in files {
        assert_says(
            &refusal(name, &bytes[..bytes.len() - if name == "a.dem" { 1024 } else { 3 }]),
            "truncated",
        );
        let Read { description, values, warnings } = read(name, bytes);
        assert_near(&values, &HEIGHTS, 0.0);
        assert_eq!(
            (description.georeference.unwrap().north_west, description.spacing, &*warnings),
            ([1000.0, 2030.0], Some([30.0; 2]), ""),
            "{}",
            description.format
        );
    }
}

#[test]
fn terragen_is_scaled_and_dted_has_a_sign_bit() {
    let scale = little([2.0_f32; 3], f32::to_le_bytes);
    let heights = little([16_384_i16, 100, 4, 8, 12, 16], i16::to_le_bytes);
    let land = read(
        "a.ter",
        [&b"TERRAGENTERRAIN SIZE\x01\0\0\0SCAL"[..], &scale, b"ALTW", &heights].concat(),
    );
    assert_eq!(
        (land.values, land.description.spacing),
        (vec![206.0, 208.0, 202.0, 204.0], Some([2.0; 2]))
    );

    let header = padded(format!("{:47}00020002", "UHL10070000W0460000N03000300").into(), 3428);
    let column = |[south, north]: [u16; 2]| {
        [&[0xaa; 8][..], &south.to_be_bytes(), &north.to_be_bytes(), &[0; 4]].concat()
    };
    let tile = read("a.dt0", [header, column([0x8005, 7]), column([0xffff, 9])].concat());
    assert_near(&tile.values, &[7.0, 9.0, -5.0, f32::NAN], 0.0);
    assert_eq!(tile.description.georeference.unwrap().north_west, [-7.0, 46.0 + 1.0 / 120.0]);
}

#[test]
fn side_files_give_the_place_the_voids_and_the_unit() {
    let mut image = Cursor::new(Vec::new());
    TiffEncoder::new(&mut image)
        .unwrap()
        .write_image::<colortype::GrayI16>(3, 2, &[6, 11, 16, -1, 99, 31])
        .unwrap();
    let mut voids = Cursor::new(Vec::new());
    TiffEncoder::new(&mut voids)
        .unwrap()
        .write_image::<colortype::Gray8>(3, 2, &[255, 255, 255, 255, 0, 255])
        .unwrap();
    let band = |more: &str| {
        format!("<PAMDataset><PAMRasterBand band=\"1\"><Scale>20</Scale><Offset>-20</Offset>{more}</PAMRasterBand></PAMDataset>").into_bytes()
    };
    let world = || b"30\n0\n0\n-30\n1000\n2030".to_vec();
    for sides in [
        vec![
            ("a.tifw", world()),
            ("a.tif.aux.xml", band("<UnitType>Decimeters</UnitType><NoDataValue>99</NoDataValue>")),
        ],
        vec![
            ("a.tfw", world()),
            ("a.tif.aux.xml", band("<UnitType>dm</UnitType>")),
            ("a.tif.msk", voids.into_inner()),
        ],
    ] {
        let file =
            read("a.zip", zipped([("a.tif", image.get_ref().clone())].into_iter().chain(sides)));
        assert_near(&file.values, &HEIGHTS, 1e-5);
        assert_eq!(file.description.spacing, Some([30.0; 2]));
    }
    let odd = zipped([
        ("a.tif", image.into_inner()),
        ("a.tif.aux.xml", band("<UnitType>cubits</UnitType>")),
    ]);
    assert_says(&read("a.zip", odd).warnings, "\"cubits\", which is not known");
}

#[test]
fn a_member_is_found_whatever_the_code_page_of_its_name() {
    let mut archive = zipped([(
        "QQ.asc",
        "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 9\n1 2 3 4".into(),
    )]);
    while let Some(at) = archive.windows(4).position(|bytes| bytes == b"QQ.a") {
        archive[at..at + 2].copy_from_slice(b"\x95\x5c");
    }
    assert_eq!(read("a.zip", archive).values, [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn a_mask_is_the_same_in_every_picture_format() {
    let levels = [0, 51, 102, 153, 204, 255];
    let expected = levels.map(|level| f32::from(level) / 255.0);
    for (name, format) in [
        ("a.tga", ImageFormat::Tga),
        ("a.bmp", ImageFormat::Bmp),
        ("a.webp", ImageFormat::WebP),
        ("a.pam", ImageFormat::Pnm),
    ] {
        let mut bytes = Cursor::new(Vec::new());
        ::image::write_buffer_with_format(&mut bytes, &levels, 3, 2, ExtendedColorType::L8, format)
            .unwrap();
        assert_near(&mask(name, bytes.into_inner()).values, &expected, 1e-6);
    }
    assert_near(
        &mask("a.pgm", b"P5\n# five levels\n3 2\n5\n\0\x01\x02\x03\x04\x05".into()).values,
        &expected,
        1e-6,
    );
}

#[test]
fn a_picture_lies_as_viewers_show_it() {
    for code in 1..=8 {
        let stored = ::image::GrayImage::from_raw(3, 2, vec![1, 2, 3, 4, 5, 6]).unwrap();
        let mut bytes = Vec::new();
        let mut encoder = ::image::codecs::png::PngEncoder::new(&mut bytes);
        encoder
            .set_exif_metadata(
                [
                    &b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..],
                    &[code, 0, 0, 0, 0, 0, 0, 0],
                ]
                .concat(),
            )
            .unwrap();
        encoder.write_image(&stored, 3, 2, ExtendedColorType::L8).unwrap();
        let mut shown = ::image::DynamicImage::from(stored);
        shown.apply_orientation(::image::metadata::Orientation::from_exif(code).unwrap());
        assert_eq!(
            read("a.png", bytes).values,
            Vec::from_iter(shown.as_bytes().iter().map(|&level| f32::from(level))),
            "{code}"
        );
    }
}

#[test]
fn an_exr_keeps_its_data_window_in_place() {
    use ::exr::prelude::*;
    let channels = SpecificChannels::build()
        .with_channel("Y")
        .with_pixel_fn(|at: Vec2<usize>| (at.0 as f32 / 2.0 + 0.5,));
    let mut image = Image::from_channels((2, 1), channels);
    image.layer_data.attributes.layer_position = Vec2(11, 6);
    image.attributes.display_window = IntegerBounds::new((10, 5), (3, 2));
    let mut bytes = Cursor::new(Vec::new());
    image.write().non_parallel().to_buffered(&mut bytes).unwrap();
    assert_eq!(mask("a.exr", bytes.into_inner()).values, [0.0, 0.0, 0.0, 0.0, 0.5, 1.0]);
}

/// A TIFF of 2 x 2 pixels in one strip, with more tags.
fn bare_tiff(data: &[u8], tags: &[(Tag, &[u16])]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = file.image_directory().unwrap();
    let offset = image.write_data(data).unwrap() as u16;
    let plain = [
        (Tag::ImageWidth, 2),
        (Tag::ImageLength, 2),
        (Tag::BitsPerSample, 8),
        (Tag::PhotometricInterpretation, 1),
        (Tag::StripOffsets, offset),
        (Tag::StripByteCounts, data.len() as u16),
    ];
    plain.into_iter().for_each(|(tag, value)| image.write_tag(tag, value).unwrap());
    tags.iter().for_each(|&(tag, values)| image.write_tag(tag, values).unwrap());
    image.finish().unwrap();
    bytes.into_inner()
}

#[test]
fn a_tiff_mask_is_the_same_however_it_is_stored() {
    let levels = [0, 85, 170, 255];
    let pairs = |shade: fn(u8) -> u8| levels.map(|level| [shade(level), level]).concat();
    let lzw = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8)
        .encode(&[0, 85, 170, 85])
        .unwrap();
    let palette = [[65_535, 43_690, 21_845, 0]; 3].concat();
    for file in [
        bare_tiff(
            &pairs(|level| level),
            &[(Tag::SamplesPerPixel, &[2]), (Tag::ExtraSamples, &[1])],
        ),
        bare_tiff(&pairs(|_| 255), &[(Tag::SamplesPerPixel, &[2]), (Tag::ExtraSamples, &[2])]),
        bare_tiff(
            &little([0_i16, 10_922, 21_845, 32_767], i16::to_ne_bytes),
            &[(Tag::BitsPerSample, &[16]), (Tag::SampleFormat, &[2])],
        ),
        bare_tiff(&[0x00, 0x05, 0x55, 0xaa, 0xaf, 0xff], &[(Tag::BitsPerSample, &[12])]),
        bare_tiff(
            &[0b1110_0000, 0b0100_0000],
            &[
                (Tag::BitsPerSample, &[2]),
                (Tag::PhotometricInterpretation, &[3]),
                (Tag::ColorMap, &palette),
            ],
        ),
        bare_tiff(&[255, 170, 85, 0], &[(Tag::PhotometricInterpretation, &[0])]),
        bare_tiff(&lzw, &[(Tag::Compression, &[5]), (Tag::Predictor, &[2])]),
        bare_tiff(&[0, 0, 2, 85, 170, 255], &[(Tag::Compression, &[32_773])]),
    ] {
        assert_near(
            &mask("a.tif", file).values,
            &levels.map(|level| f32::from(level) / 255.0),
            1e-4,
        );
    }
    assert_says(&mask("a.tif", bare_tiff(&[0, 1, 1, 0], &[])).warnings, "`white: 1`");
}

#[test]
fn gsi_tiles_hold_signed_centimetres() {
    let mut bytes = Cursor::new(Vec::new());
    let pixels = [0, 0, 1, 5, 195, 0, 255, 255, 156, 128, 0, 0];
    ::image::write_buffer_with_format(
        &mut bytes,
        &pixels,
        2,
        2,
        ExtendedColorType::Rgb8,
        ImageFormat::Png,
    )
    .unwrap();
    let tile = try_read(
        "a.png",
        bytes.into_inner(),
        &Options { encoding: Some(Encoding::Gsi), ..Options::default() },
    );
    assert_near(&tile.unwrap().values, &[0.01, 3776.0, -1.0, f32::NAN], 1e-4);
}

#[test]
fn what_is_not_read_is_named_with_its_conversion() {
    assert_says(
        &refusal("Alps.nc", *b"CDF\x01\0\0\0\0"),
        "netCDF is not read; convert it: gdal_translate -b 1 -co COMPRESS=DEFLATE Alps.nc",
    );
    assert_says(&refusal("a.flt", [0; 16]), "`.hdr`");
    let matrix = read("a.grd", format!("{0}\n{0}\n", "1.5 ".repeat(20)));
    assert_eq!((matrix.description.size, matrix.values), ([20, 2], vec![1.5; 40]));
}

#[test]
fn a_reprojected_window_has_the_bits_of_the_whole_map() {
    let mut field = hills(300, 260);
    field.values[40_000..40_020].fill(f32::NAN);
    let globe = Georeference {
        north_west: [6.95, 46.04],
        south_east: [7.05, 45.96],
        ..geokeys::from_code(4326)
    };
    let options =
        encode::Options { georeference: Some(&globe), ..encode::Options::new(Format::Tiff) };
    let mut raster = Raster::from_bytes(
        "a.tif",
        encode::encode(&[&field], &options).unwrap().bytes,
        &Options::default(),
    )
    .unwrap();
    // Finer than the file, and coarser and reaching beyond it.
    for map in [Grid::new(150, 110, 15.0), Grid::new(101, 75, 90.0)] {
        let place = around([7.0, 46.0], map.extent(), None).unwrap();
        let mut onto = |grid, band_samples| {
            let target =
                Target { grid, extent: map.extent(), georeference: Some(&place), fit: Fit::Auto };
            raster.resample_in_bands(&target, band_samples, &Cancel::default()).unwrap()
        };
        let whole = onto(map, BAND_SAMPLES);
        assert!(whole.voids.range()[1] > 0.0);
        let grid = map.through(Window { column: 37, row: 21, width: 60, height: 45 });
        for part in [onto(grid, BAND_SAMPLES), onto(grid, 3000)] {
            assert!(part.values.values == whole.values.cropped(grid).values);
            assert!(part.voids.values == whole.voids.cropped(grid).values);
        }
    }
}
