//! OpenEXR, read a block at a time.

use exr::block::{self, reader::ChunksReader};
use exr::meta::MetaData;
use exr::meta::header::Header as Layer;
use exr::prelude::{Compression, SampleType, Vec2};

use super::options::{ByteOrder, Channel, Options, Sample};
use super::source::{Header, Input, NoData, Opened, Source, allocate, overlap};
use crate::data::Window;
use crate::formats::FileProblem;

struct Exr {
    input: Input,
    layer: usize,
    channel: usize,
    sample: Sample,
    nodata: NoData,
    /// The column and row in the whole picture at which the stored pixels start.
    start: [i64; 2],
    stored_size: [usize; 2],
}

fn problem(error: exr::error::Error) -> FileProblem {
    FileProblem::unreadable("EXR", error)
}

pub(super) fn open(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let meta = MetaData::read_from_buffered(&mut input.stream, false).map_err(problem)?;
    let (layer, channel) = find_channel(&meta.headers, options.channel)?;
    let found = &meta.headers[layer];
    let sample = match found.channels.list[channel].sample_type {
        SampleType::F16 => Sample::F16,
        SampleType::F32 => Sample::F32,
        SampleType::U32 => Sample::U32,
    };
    let stored_size = [found.layer_size.0, found.layer_size.1];
    let mut header = Header::new("EXR", stored_size, sample);
    // Run-length coding and then deflate is the most that any method shrinks.
    let ratio = if found.compression == Compression::Uncompressed { 1.0 } else { 65_536.0 };
    header.check_length(input.length, ratio / found.channels.bytes_per_pixel as f64)?;
    if meta.headers.iter().any(|layer| layer.chunk_count as u64 > input.length / 16) {
        return Err(FileProblem::truncated("its header claims more blocks than it can hold"));
    }
    let nodata = NoData::new(None, options.nodata);
    // The display window is the picture. The data window may be a part of it, or reach beyond.
    let (picture, Vec2(column, row)) =
        (found.shared_attributes.display_window, found.own_attributes.layer_position);
    header.size = [picture.size.0, picture.size.1];
    let start = [
        i64::from(column) - i64::from(picture.position.0),
        i64::from(row) - i64::from(picture.position.1),
    ];
    Ok((header, Box::new(Exr { input, layer, channel, sample, nodata, start, stored_size })))
}

/// The layer and channel of the heights. Names may have a prefix, as in `ViewLayer.Combined.R`.
fn find_channel(layers: &[Layer], wanted: Option<Channel>) -> Result<(usize, usize), FileProblem> {
    let mut channels = Vec::new();
    for (layer, header) in layers.iter().enumerate() {
        let named = header.channels.list.iter().enumerate();
        channels.extend(named.map(|(index, channel)| (channel.name.to_string(), (layer, index))));
    }
    let names: &[&str] = match wanted {
        None => &["Y", "R", "height"],
        Some(Channel::Red) => &["R"],
        Some(Channel::Green) => &["G"],
        Some(Channel::Blue) => &["B"],
        Some(Channel::Alpha) => &["A"],
    };
    let exact = |name: &&str| channels.iter().find(|(full, _)| full.eq_ignore_ascii_case(name));
    // A prefixed Y is more often a normal's than a brightness.
    let prefixed =
        |name: &&str| channels.iter().find(|(full, _)| full.ends_with(&format!(".{name}")));
    let only = channels.first().filter(|_| channels.len() == 1 && wanted.is_none());
    let found = names.iter().find_map(exact).or(names.iter().rev().find_map(prefixed)).or(only);
    found.map(|&(_, place)| place).ok_or_else(|| {
        let present: Vec<String> =
            channels.iter().take(8).map(|(name, _)| name.escape_debug().to_string()).collect();
        FileProblem::new(format!(
            "no channel is named {}; the file has {}",
            names.join(" or "),
            present.join(", ")
        ))
        .hint("choose one as in `channel: green`")
    })
}

impl Source for Exr {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let Some((stored, [column, row])) = overlap(window, self.start, self.stored_size) else {
            values.fill(f32::NAN);
            return Ok(());
        };
        if stored.width * stored.height == values.len() {
            return self.read_stored(stored, values);
        }
        let mut part = allocate(stored.width * stored.height)?;
        self.read_stored(stored, &mut part)?;
        values.fill(f32::NAN);
        for (to, from) in values.chunks_mut(window.width).skip(row).zip(part.chunks(stored.width)) {
            to[column..][..from.len()].copy_from_slice(from);
        }
        Ok(())
    }
}

impl Exr {
    fn read_stored(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let rows = window.row..window.row + window.height;
        let columns = |first: usize, count: usize| {
            first.max(window.column)..(first + count).min(window.column + window.width)
        };
        self.input.stream.rewind()?;
        let chunks = block::read(&mut self.input.stream, false).map_err(problem)?;
        let chunks = chunks.filter_chunks(false, |_, _, block| {
            let (Vec2(column, row), Vec2(width, height)) = (block.pixel_position, block.pixel_size);
            let overlaps =
                row < rows.end && row + height > rows.start && !columns(column, width).is_empty();
            overlaps && block.layer == self.layer && block.level == Vec2(0, 0)
        });
        let (mut numbers, mut filled) = (Vec::new(), 0);
        let copy = |meta: &MetaData, block: block::UncompressedBlock| {
            for line in block.lines(&meta.headers[block.index.layer].channels) {
                let Vec2(first, row) = line.location.position;
                let shared = columns(first, line.location.sample_count);
                let is_ours =
                    (line.location.layer, line.location.channel) == (self.layer, self.channel);
                if is_ours && rows.contains(&row) && !shared.is_empty() {
                    self.sample.decode(line.value, ByteOrder::NATIVE, &mut numbers);
                    let start = (row - window.row) * window.width + shared.start - window.column;
                    let slots = values[start..][..shared.len()].iter_mut();
                    slots
                        .zip(&numbers[shared.start - first..])
                        .for_each(|(slot, &number)| *slot = self.nodata.apply(number));
                    filled += shared.len();
                }
            }
            Ok(())
        };
        chunks.and_then(|chunks| chunks.decompress_sequential(false, copy)).map_err(problem)?;
        if filled == values.len() {
            Ok(())
        } else {
            Err(FileProblem::truncated("blocks are missing"))
        }
    }
}
