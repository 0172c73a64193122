mod binary;
mod geotiff;
mod kinds;
mod mangled;
mod text;
mod windows;

use super::*;
use crate::formats::encode::{self, Format};

/// Smooth hills between 500 and 1,500 m on 30 m cells, with no symmetry to hide a flip.
fn hills(width: usize, height: usize) -> Field {
    Field::from_fn(Grid::new(width, height, 30.0), |column, row| {
        let (x, y) = (column as f32, row as f32);
        1000.0
            + 300.0 * libm::sinf(x * 0.011 + 0.4)
            + 190.0 * libm::cosf(y * 0.017 + x * 0.005 + 1.0)
    })
}

fn encoded(field: &Field, format: Format) -> Vec<u8> {
    let options = encode::Options { range: [0.0, 2000.0], ..encode::Options::new(format) };
    encode::encode(&[field], &options).unwrap().bytes
}

fn zipped<'a>(members: impl IntoIterator<Item = (&'a str, Vec<u8>)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).unwrap();
        std::io::Write::write_all(&mut archive, &bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

struct Read {
    description: Description,
    values: Vec<f32>,
    /// Each warning's message and hints.
    warnings: String,
}

fn in_words(problem: &FileProblem) -> String {
    format!("{}; {}\n", problem.message, problem.hints.join("; "))
}

fn try_read(name: &str, bytes: impl Into<Vec<u8>>, options: &Options) -> Result<Read, String> {
    let attempt = || {
        let mut raster = Raster::from_bytes(name, bytes.into(), options)?;
        let values = raster.read(raster.whole())?;
        let warnings = raster.warnings().iter().map(in_words).collect();
        Ok(Read { description: raster.description, values, warnings })
    };
    attempt().map_err(|problem| in_words(&problem))
}

#[track_caller]
fn read(name: &str, bytes: impl Into<Vec<u8>>) -> Read {
    try_read(name, bytes, &Options::default()).unwrap()
}

#[track_caller]
fn refusal(name: &str, bytes: impl Into<Vec<u8>>) -> String {
    try_read(name, bytes, &Options::default()).err().expect("the file should be refused")
}

#[track_caller]
fn assert_says(text: &str, phrase: &str) {
    assert!(text.contains(phrase), "{phrase:?} is not in {text:?}");
}

#[track_caller]
fn assert_near(values: &[f32], expected: &[f32], tolerance: f32) {
    assert_eq!(values.len(), expected.len());
    for (at, (value, expected)) in values.iter().zip(expected).enumerate() {
        let agrees = (value - expected).abs() <= tolerance || value.is_nan() && expected.is_nan();
        assert!(agrees, "sample {at} is {value}, not {expected}");
    }
}

/// A format, a file name for it, the options that read it back, and its precision in metres.
fn formats(size: [usize; 2]) -> Vec<(Format, &'static str, Options, f32)> {
    let ranged = Options { range: Some([0.0, 2000.0]), ..Options::default() };
    let packed = |encoding| Options { encoding: Some(encoding), ..Options::default() };
    vec![
        (Format::Png8, "a.png", ranged.clone(), 3.922),
        (Format::Png16, "a.png", ranged.clone(), 0.0155),
        (Format::TerrainRgb, "a.png", packed(Encoding::TerrainRgb), 0.0502),
        (Format::Terrarium, "a.png", packed(Encoding::Terrarium), 0.002),
        (Format::R16, "a.r16", Options { size: Some(size), ..ranged }, 0.0155),
        (Format::R32, "a.r32", Options { size: Some(size), ..Options::default() }, 0.0),
        (Format::Exr, "a.exr", Options::default(), 0.0),
        (Format::Tiff, "a.tif", Options::default(), 0.0),
        (Format::Npy, "a.npy", Options::default(), 0.0),
        (Format::Asc, "a.asc", Options::default(), 0.0),
    ]
}

#[test]
fn what_is_written_reads_back_whole_and_in_part() {
    let field = hills(610, 470);
    let window = Window { column: 17, row: 401, width: 300, height: 60 };
    for (format, name, options, precision) in formats([610, 470]) {
        let bytes = encoded(&field, format);
        let whole = try_read(name, bytes.clone(), &options).unwrap();
        assert_near(&whole.values, &field.values, precision);
        assert_eq!(whole.warnings.is_empty(), format != Format::Png8, "{}", whole.warnings);
        let part = try_read(name, bytes, &Options { window: Some(window), ..options }).unwrap();
        assert_eq!(
            part.values,
            Field::new(field.grid, whole.values).cropped(field.grid.through(window)).values
        );
    }
}

#[test]
fn bytes_do_not_depend_on_the_number_of_threads() {
    let field = hills(700, 700);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| encoded(&field, Format::Png16))
    };
    assert!(on(1) == on(5));
}

#[test]
fn integers_round_to_nearest_and_count_what_clips() {
    let field =
        Field::new(Grid::new(3, 2, 1.0), vec![-0.6, -0.4, 1.6, 65_535.4, 65_536.0, f32::NAN]);
    let options = encode::Options {
        range: [0.0, 65_535.0],
        south_first: true,
        ..encode::Options::new(Format::R16)
    };
    let file = encode::encode(&[&field], &options).unwrap();
    assert_eq!((file.bytes, file.clipped), (vec![255, 255, 255, 255, 0, 0, 0, 0, 0, 0, 2, 0], 3));
}

#[test]
fn colours_keep_their_channels() {
    let planes = [0.2, 0.4, 0.6, 0.8].map(|level| Field::filled(Grid::new(5, 3, 1.0), level));
    let channels = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];
    for format in [Format::Png8, Format::Png16, Format::Exr] {
        for count in [3, 4] {
            let file = encode::encode(&planes.each_ref()[..count], &encode::Options::new(format));
            for (plane, channel) in planes.iter().zip(channels).take(count) {
                let options =
                    Options { channel: Some(channel), as_mask: true, ..Options::default() };
                let read = try_read("a", file.clone().unwrap().bytes, &options).unwrap();
                assert_near(&read.values, &plane.values, 1e-6);
            }
        }
    }
}

#[test]
fn images_that_look_wrong_name_the_likely_cause() {
    let field = hills(40, 30);
    let warnings = |format| read("a.png", encoded(&field, format)).warnings;
    assert_says(&warnings(Format::Terrarium), "look like `encoding: terrarium`");
    assert_says(&warnings(Format::TerrainRgb), "look like `encoding: terrain_rgb`");
    assert_says(&warnings(Format::Png8), "8 bits a sample");
    assert_says(&warnings(Format::Png16), "`range: [");
    let wrong = Options { encoding: Some(Encoding::TerrainRgb), ..Options::default() };
    let misread = try_read("a.png", encoded(&field, Format::Terrarium), &wrong).unwrap();
    assert_says(&misread.warnings, "beyond any on Earth");
    assert_says(&refusal("a.png", "<html>Not found</html>"), "web page");
}

#[test]
fn transparency_is_a_void_in_heights_and_zero_in_a_mask() {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 2);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette([[255; 3], [51; 3], [255; 3], [0; 3]].concat());
    encoder.set_trns(vec![0, 255, 102]);
    encoder.write_header().unwrap().write_image_data(&[0, 1, 2, 3]).unwrap();
    assert_near(&read("a.png", bytes.clone()).values, &[f32::NAN, 51.0, 255.0, 0.0], 0.0);
    let mask = try_read("a.png", bytes, &Options { as_mask: true, ..Options::default() }).unwrap();
    assert_near(&mask.values, &[0.0, 0.2, 0.4, 0.0], 1e-6);
}

#[test]
fn a_jpeg_is_read_unless_it_is_cut_short() {
    let levels: Vec<u8> = (0..64 * 48).map(|at| (at % 64 * 2 + at / 64) as u8).collect();
    let mut bytes = Vec::new();
    ::image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, 95)
        .encode(&levels, 64, 48, ::image::ExtendedColorType::L8)
        .unwrap();
    let expected: Vec<f32> = levels.into_iter().map(f32::from).collect();
    assert_near(&read("a.jpg", bytes.clone()).values, &expected, 2.0);
    assert_says(&refusal("a.jpg", &bytes[..bytes.len() - 40]), "truncated");
}

#[test]
fn a_truncated_file_is_refused_as_such() {
    for (format, name, options, _) in formats([40, 30]) {
        let bytes = encoded(&hills(40, 30), format);
        let refusal = try_read(name, &bytes[..bytes.len() * 2 / 3], &options).err();
        assert_says(&refusal.unwrap_or_default(), "truncated");
    }
}
