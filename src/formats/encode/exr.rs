//! OpenEXR with 32-bit float channels, uncompressed: deflating floats is slow and gains little.

use std::io::{self, Cursor};

use exr::block::writer::ChunksWriter;
use exr::block::{self, UncompressedBlock};
use exr::meta::header::Header;
use exr::meta::{BlockDescription, attribute::LineOrder};
use exr::prelude::{ChannelDescription, Compression, SampleType, Text};

use super::samples::Rows;

pub(super) fn encode(rows: Rows) -> io::Result<Vec<u8>> {
    // The format wants channels in alphabetical order.
    let names: &[&str] = match rows.planes.len() {
        1 => &["Y"],
        3 => &["B", "G", "R"],
        _ => &["A", "B", "G", "R"],
    };
    let channels = names.iter().map(|&name| ChannelDescription::named(name, SampleType::F32));
    let mut header =
        Header::new(Text::default(), (rows.width(), rows.height()), channels.collect())
            .with_encoding(
                Compression::Uncompressed,
                BlockDescription::ScanLines,
                LineOrder::Increasing,
            );
    header.own_attributes.layer_name = None;

    let mut bytes =
        Vec::with_capacity(rows.height() * (16 + rows.width() * names.len() * 4) + 1024);
    block::write(Cursor::new(&mut bytes), [header].into_iter().collect(), true, |meta, writer| {
        for (position, index) in meta.enumerate_ordered_header_block_indices() {
            let planes = (0..names.len()).rev();
            let lines: Vec<&[u8]> = planes
                .map(|plane| bytemuck::cast_slice(rows.row(plane, index.pixel_position.y())))
                .collect();
            let block = UncompressedBlock { index, data: lines.concat() };
            writer.write_chunk(position, block.compress_to_chunk(&meta.headers)?)?;
        }
        Ok(())
    })
    .map_err(|error| io::Error::other(format!("cannot encode the EXR: {error}")))?;
    Ok(bytes)
}
