//! PNG, and through the `image` crate JPEG, TGA, BMP, WebP and Netpbm's formats.

use std::io::{Seek, SeekFrom};

use image::codecs::{bmp, jpeg, pnm, tga, webp};
use image::metadata::Orientation;
use image::{ImageDecoder, ImageError};

use super::array::Array;
use super::options::{ByteOrder, Options, Sample};
use super::pixels::{Layout, Pixels};
use super::source::{Header, Input, Opened, Source, Stream, allocate};
use crate::data::Window;
use crate::formats::FileProblem;

/// Deflate shrinks data 1,032 times at best.
pub(super) const DEFLATE_RATIO: f64 = 1032.0;

struct Image {
    input: Input,
    pixels: Pixels,
    size: [usize; 2],
    /// None for PNG, which is read a row at a time.
    kind: Option<Kind>,
}

/// The formats that are decoded whole.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Jpeg,
    Tga,
    Bmp,
    WebP,
    Netpbm,
}

impl Kind {
    /// TGA has no signature. JPEG is told before this is asked.
    pub fn of(start: &[u8], extension: &str) -> Option<Self> {
        match start {
            [b'B', b'M', _, _, _, _, _, _, _, _, _, _, _, _, _, 0, 0, 0, ..] => Some(Self::Bmp),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some(Self::WebP),
            [
                b'P',
                b'1'..=b'7',
                b'\n' | b'\r' | b' ' | b'\t',
                b'#' | b'0'..=b'9' | b'\n' | b' ' | b'A'..=b'Z',
                ..,
            ] if !matches!(extension, "xyz" | "csv" | "txt") => Some(Self::Netpbm),
            _ => (extension == "tga").then_some(Self::Tga),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Jpeg => "JPEG",
            Self::Tga => "TGA",
            Self::Bmp => "BMP",
            Self::WebP => "WebP",
            Self::Netpbm => "Netpbm",
        }
    }

    /// The most pixels that a byte can hold.
    fn densest(self) -> f64 {
        match self {
            // A block of 64 pixels takes at least one bit.
            Self::Jpeg => 512.0,
            Self::Tga | Self::Bmp => 128.0,
            Self::Netpbm => 8.0,
            // One colour takes a few bytes at any size, and the format's sides end at 16,384.
            Self::WebP => f64::INFINITY,
        }
    }

    fn problem(self, error: ImageError) -> FileProblem {
        FileProblem::unreadable(self.name(), error)
    }

    fn decoder(self, input: &mut Input) -> Result<Box<dyn ImageDecoder + '_>, FileProblem> {
        fn boxed<'a>(decoder: impl ImageDecoder + 'a) -> Box<dyn ImageDecoder + 'a> {
            Box::new(decoder)
        }
        input.stream.rewind()?;
        let stream = &mut input.stream;
        let decoder = match self {
            Self::Jpeg => jpeg::JpegDecoder::new(stream).map(boxed),
            Self::Tga => tga::TgaDecoder::new(stream).map(boxed),
            Self::Bmp => bmp::BmpDecoder::new(stream).map(boxed),
            Self::WebP => webp::WebPDecoder::new(stream).map(boxed),
            Self::Netpbm => pnm::PnmDecoder::new(stream).map(boxed),
        };
        decoder.map_err(|error| self.problem(error))
    }
}

pub(super) fn open_png(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let reader = png_reader(&mut input)?;
    let (color, depth) = reader.output_color_type();
    let (size, bits) = (reader.info().size(), reader.info().bits_per_pixel());
    let sample = if depth == png::BitDepth::Sixteen { Sample::U16 } else { Sample::U8 };
    let orientation = reader.info().exif_metadata.as_deref().and_then(Orientation::from_exif_chunk);
    drop(reader);
    let mut header = Header::new("PNG", [size.0 as usize, size.1 as usize], sample);
    header.orientation = orientation.map_or(1, |turn| turn.to_exif().into());
    header.check_length(input.length, DEFLATE_RATIO * 8.0 / bits as f64)?;
    check_ending(&mut input, b"IEND")?;
    opened(input, header, Layout::of_image(sample, color.samples()), None, options)
}

pub(super) fn open(mut input: Input, kind: Kind, options: &Options) -> Result<Opened, FileProblem> {
    if kind == Kind::Netpbm && input.start(2)? == b"P5" {
        return open_binary_pgm(input, options);
    }
    let mut decoder = kind.decoder(&mut input)?;
    let (size, color) = (decoder.dimensions(), decoder.color_type());
    let sample =
        if color.bytes_per_pixel() > color.channel_count() { Sample::U16 } else { Sample::U8 };
    let mut header = Header::new(kind.name(), [size.0 as usize, size.1 as usize], sample);
    header.orientation = decoder.orientation().map_or(1, |turn| turn.to_exif().into());
    drop(decoder);
    header.check_length(input.length, kind.densest())?;
    if kind == Kind::Jpeg {
        check_ending(&mut input, b"\xff\xd9")?;
    }
    opened(
        input,
        header,
        Layout::of_image(sample, color.channel_count().into()),
        Some(kind),
        options,
    )
}

/// Its numbers are often heights, which the decoder would stretch to fill 8 or 16 bits.
fn open_binary_pgm(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let decoder =
        pnm::PnmDecoder::new(&mut input.stream).map_err(|error| Kind::Netpbm.problem(error))?;
    let (_, head) = decoder.into_inner();
    let sample = if head.maximal_sample() > 255 { Sample::U16 } else { Sample::U8 };
    let mut header = Header::new("PGM", [head.width() as usize, head.height() as usize], sample);
    (header.shades, header.white) = (true, Some(head.maximal_sample().into()));
    let start = input.stream.stream_position()?;
    Array::new(input, start, &header, ByteOrder::Big).opened(header, None, options)
}

fn opened(
    input: Input,
    mut header: Header,
    layout: Layout,
    kind: Option<Kind>,
    options: &Options,
) -> Result<Opened, FileProblem> {
    (header.shades, header.bands) = (true, layout.channels);
    let image =
        Image { input, pixels: Pixels::new(layout, None, options)?, size: header.size, kind };
    Ok((header, Box::new(image)))
}

/// A JPEG decoder paints what is missing grey, and a PNG's would notice only at the end.
fn check_ending(input: &mut Input, marker: &[u8]) -> Result<(), FileProblem> {
    // Other programs append their own data, so the marker need not come last.
    const TAIL: u64 = 16 << 20;
    let mut tail = Vec::new();
    for length in [16, TAIL] {
        tail.clear();
        input.stream.seek(SeekFrom::Start(input.length.saturating_sub(length)))?;
        input.stream.read_to_end(&mut tail)?;
        if tail.windows(marker.len()).any(|bytes| bytes == marker) {
            return Ok(());
        }
    }
    Err(FileProblem::truncated("the image has no end marker"))
}

fn png_reader(input: &mut Input) -> Result<png::Reader<&mut Box<dyn Stream>>, FileProblem> {
    input.stream.rewind()?;
    let mut decoder = png::Decoder::new(&mut input.stream);
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.read_info().map_err(png_problem)
}

fn png_problem(error: png::DecodingError) -> FileProblem {
    FileProblem::unreadable("PNG", error)
}

impl Source for Image {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let Layout { sample, channels, .. } = self.pixels.layout;
        let pixel = sample.bytes() * channels;
        let stride = self.size[0] * pixel;
        let order = if self.kind.is_some() { ByteOrder::NATIVE } else { ByteOrder::Big };
        let mut numbers = Vec::new();
        let mut rows = values.chunks_mut(window.width);
        let mut take = |line: &[u8]| {
            let part = line.get(window.column * pixel..(window.column + window.width) * pixel);
            if let (Some(part), Some(values)) = (part, rows.next()) {
                sample.decode(part, order, &mut numbers);
                self.pixels.convert(&numbers, values);
            }
        };
        let mut whole;
        if let Some(kind) = self.kind {
            let decoder = kind.decoder(&mut self.input)?;
            whole = allocate(decoder.total_bytes() as usize)?;
            decoder.read_image_boxed(&mut whole).map_err(|error| kind.problem(error))?;
        } else {
            let mut reader = png_reader(&mut self.input)?;
            if !reader.info().interlaced {
                for row in 0..window.row + window.height {
                    let line = reader.next_row().map_err(png_problem)?;
                    let line = line.ok_or_else(|| FileProblem::truncated("rows are missing"))?;
                    if row >= window.row {
                        take(line.data());
                    }
                }
                return Ok(());
            }
            whole = allocate(stride * self.size[1])?;
            reader.next_frame(&mut whole).map_err(png_problem)?;
        }
        whole.chunks(stride).skip(window.row).for_each(take);
        Ok(())
    }

    fn has_random_access(&self) -> bool {
        false
    }

    fn warnings(&self) -> Vec<FileProblem> {
        self.pixels.warnings()
    }
}
