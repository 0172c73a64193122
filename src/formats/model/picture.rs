//! Pictures as PNG and JPEG.

use std::io::{self, Write};

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use crate::data::Picture;

/// Out of 100: the usual setting for pictures that must show no blocks.
const JPEG_QUALITY: u8 = 90;

pub fn png(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    encode(picture, PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Paeth))
}

pub fn jpeg(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    encode(picture, JpegEncoder::new_with_quality(out, JPEG_QUALITY))
}

fn encode(picture: &Picture, encoder: impl ImageEncoder) -> io::Result<()> {
    let (width, height) = (picture.width as u32, picture.height as u32);
    let written =
        encoder.write_image(picture.pixels.as_flattened(), width, height, ExtendedColorType::Rgb8);
    written.map_err(io::Error::other)
}
