//! PNG and JPEG.

use std::io::{Seek, SeekFrom};

use image::{ImageDecoder, codecs::jpeg::JpegDecoder};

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
    is_png: bool,
}

pub(super) fn open_png(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let reader = png_reader(&mut input)?;
    let (color, depth) = reader.output_color_type();
    let (size, bits) = (reader.info().size(), reader.info().bits_per_pixel());
    let sample = if depth == png::BitDepth::Sixteen { Sample::U16 } else { Sample::U8 };
    drop(reader);
    let header = Header::new("PNG", [size.0 as usize, size.1 as usize], sample);
    header.check_length(input.length, DEFLATE_RATIO * 8.0 / bits as f64)?;
    check_ending(&mut input, b"IEND")?;
    opened(input, header, Layout::of_image(sample, color.samples()), options)
}

pub(super) fn open_jpeg(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let decoder = jpeg_decoder(&mut input)?;
    let (size, channels) = (decoder.dimensions(), decoder.color_type().channel_count());
    drop(decoder);
    let header = Header::new("JPEG", [size.0 as usize, size.1 as usize], Sample::U8);
    // A block of 64 pixels takes at least one bit.
    header.check_length(input.length, 512.0)?;
    check_ending(&mut input, b"\xff\xd9")?;
    opened(input, header, Layout::of_image(Sample::U8, channels.into()), options)
}

fn opened(
    input: Input,
    header: Header,
    layout: Layout,
    options: &Options,
) -> Result<Opened, FileProblem> {
    let pixels = Pixels::new(layout, None, options)?;
    let image = Image { input, pixels, size: header.size, is_png: header.format == "PNG" };
    Ok((Header { shades: true, ..header }, Box::new(image)))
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

fn jpeg_decoder(input: &mut Input) -> Result<JpegDecoder<&mut Box<dyn Stream>>, FileProblem> {
    input.stream.rewind()?;
    JpegDecoder::new(&mut input.stream).map_err(|error| FileProblem::unreadable("JPEG", error))
}

impl Source for Image {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let Layout { sample, channels, .. } = self.pixels.layout;
        let pixel = sample.bytes() * channels;
        let stride = self.size[0] * pixel;
        let mut numbers = Vec::new();
        let mut rows = values.chunks_mut(window.width);
        let mut take = |line: &[u8]| {
            let part = line.get(window.column * pixel..(window.column + window.width) * pixel);
            if let (Some(part), Some(values)) = (part, rows.next()) {
                sample.decode(part, ByteOrder::Big, &mut numbers);
                self.pixels.convert(&numbers, values);
            }
        };
        let mut whole;
        if self.is_png {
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
        } else {
            let decoder = jpeg_decoder(&mut self.input)?;
            whole = allocate(decoder.total_bytes() as usize)?;
            decoder
                .read_image(&mut whole)
                .map_err(|error| FileProblem::unreadable("JPEG", error))?;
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
