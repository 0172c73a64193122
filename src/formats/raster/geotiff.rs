//! TIFF and GeoTIFF, read a strip or a tile at a time.

use tiff::decoder::{ChunkType, Decoder, Limits};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use super::geokeys;
use super::image::DEFLATE_RATIO;
use super::options::{ByteOrder, HeightUnit, Options, Sample};
use super::pixels::{Layout, Pixels};
use super::source::{Header, Input, Opened, Source, Stream, allocate};
use super::tiff_mask::MaskBand;
use crate::data::{Georeference, Window};
use crate::formats::FileProblem;

pub(super) type File = Decoder<Box<dyn Stream>>;

struct Tiff {
    file: File,
    pixels: Pixels,
    size: [usize; 2],
    bits: usize,
    /// Columns and rows of a strip or a tile.
    chunk: [usize; 2],
    /// Stored bytes of each chunk. Sparse files leave empty chunks out.
    lengths: Vec<u64>,
    /// 1, or the number of channels where each has chunks of its own.
    planes: usize,
    empty: f32,
    mask: Option<MaskBand>,
}

impl From<TiffError> for FileProblem {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::UnsupportedError(cause) => Self::unreadable("TIFF", cause).hint(
                "rewrite it: gdal_translate -b 1 -ot Float32 -co COMPRESS=DEFLATE in.tif out.tif",
            ),
            other => Self::unreadable("TIFF", other),
        }
    }
}

pub(super) fn open(input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let mut limits = Limits::default();
    limits.intermediate_buffer_size = input.length as usize;
    // No tag is longer than the file, though each of its bytes may become a 32-byte value.
    limits.decoding_buffer_size = (input.length as usize).saturating_mul(32);
    let mut file = Decoder::new(input.stream)?.with_limits(limits);
    let (columns, rows) = file.dimensions()?;
    let (layout, bits) = layout(&mut file)?;
    let mut header = Header::new("TIFF", [columns as usize, rows as usize], layout.sample);
    read_place(&mut file, &mut header)?;
    read_units(&mut file, &mut header);
    if header.georeference.is_some() {
        header.format = "GeoTIFF";
    }
    header.shades =
        header.georeference.is_none() && matches!(layout.sample, Sample::U8 | Sample::U16);

    let nodata = text(&mut file, Tag::GdalNodata)
        .and_then(|text| text.trim().replace(',', ".").parse().ok());
    let is_planar = file.find_tag_unsigned::<u16>(Tag::PlanarConfiguration)? == Some(2);
    let (across, down) = file.chunk_dimensions();
    let mask = MaskBand::find(&mut file, header.size, &mut header.warnings);
    let mut tiff = Tiff {
        mask,
        file,
        pixels: Pixels::new(layout, nodata, options)?,
        size: header.size,
        bits,
        chunk: [across as usize, down as usize],
        lengths: Vec::new(),
        planes: if is_planar { layout.channels } else { 1 },
        empty: if nodata.is_some() { f32::NAN } else { 0.0 },
    };
    tiff.check_chunks(&header, input.length)?;
    Ok((header, Box::new(tiff)))
}

fn layout(file: &mut File) -> Result<(Layout, usize), FileProblem> {
    let unsupported = |what: String| {
        FileProblem::new(format!("a TIFF of {what} is not supported"))
            .hint("save it as grey or RGB, with 8, 16 or 32 bits a sample")
    };
    if file.find_tag_unsigned::<u16>(Tag::PhotometricInterpretation)? == Some(3) {
        return Err(unsupported("palette colours".into()));
    }
    let (bits, channels, color) = match file.colortype()? {
        ColorType::Gray(bits) => (bits, 1, false),
        ColorType::RGB(bits) => (bits, 3, true),
        ColorType::RGBA(bits) => (bits, 4, true),
        ColorType::Multiband { bit_depth, num_samples } => (bit_depth, num_samples.into(), false),
        other => return Err(unsupported(format!("{other:?} pixels"))),
    };
    let first = |file: &mut File, tag| {
        file.find_tag_unsigned_vec::<u16>(tag).ok().flatten().and_then(|all| all.first().copied())
    };
    let sample = match (first(file, Tag::SampleFormat).unwrap_or(1), bits) {
        (1, 1 | 2 | 4) if channels == 1 => Sample::U8,
        (1, 8) => Sample::U8,
        (1, 16) => Sample::U16,
        (1, 32) => Sample::U32,
        (1, 64) => Sample::U64,
        (2, 8) => Sample::I8,
        (2, 16) => Sample::I16,
        (2, 32) => Sample::I32,
        (2, 64) => Sample::I64,
        (3, 16) => Sample::F16,
        (3, 32) => Sample::F32,
        (3, 64) => Sample::F64,
        (format, _) => return Err(unsupported(format!("{bits}-bit samples in format {format}"))),
    };
    let has_room = channels > if color { 3 } else { 1 };
    let alpha = has_room && matches!(first(file, Tag::ExtraSamples), Some(1 | 2));
    Ok((Layout { sample, channels, color, alpha }, bits.into()))
}

fn text(file: &mut File, tag: Tag) -> Option<String> {
    file.get_tag_ascii_string(tag).ok()
}

fn doubles(file: &mut File, tag: Tag) -> Result<Vec<f64>, TiffError> {
    file.find_tag(tag)?.map_or(Ok(Vec::new()), |value| value.into_f64_vec())
}

fn read_place(file: &mut File, header: &mut Header) -> Result<(), FileProblem> {
    let system = Georeference {
        keys: file.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default(),
        key_doubles: doubles(file, Tag::GeoDoubleParamsTag)?,
        key_text: text(file, Tag::GeoAsciiParamsTag).unwrap_or_default(),
        ..Georeference::default()
    };
    header.unit = geokeys::height_unit(&system);
    let scale = doubles(file, Tag::ModelPixelScaleTag)?;
    let tie = doubles(file, Tag::ModelTiepointTag)?;
    let matrix = doubles(file, Tag::ModelTransformationTag)?;
    let (origin, step) = match (&scale[..], &tie[..], &matrix[..]) {
        (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
            ([x - column * across, y + row * down], [across, -down])
        }
        (_, _, &[across, 0.0, _, x, 0.0, down, _, y, ..]) => ([x, y], [across, down]),
        (_, [], []) => return Ok(()),
        _ => {
            header.warnings.push(
                FileProblem::new("the grid is rotated or warped, and was read as stored")
                    .hint("turn it north up first: gdalwarp in.tif out.tif"),
            );
            return Ok(());
        }
    };
    let inset = if geokeys::is_pixel_a_point(&system) { 0.0 } else { 0.5 };
    header.place([0, 1].map(|axis| origin[axis] + step[axis] * inset), step, system);
    Ok(())
}

/// GDAL keeps the first band's scale, offset and unit as `<Item sample="0" role="…">value</Item>`.
fn read_units(file: &mut File, header: &mut Header) {
    let metadata = text(file, geokeys::GDAL_METADATA).unwrap_or_default();
    let item = |role: &str| {
        let role = format!("role=\"{role}\"");
        let mut items = metadata.split("<Item").filter_map(|item| item.split_once('>'));
        let (_, rest) =
            items.find(|(tag, _)| tag.contains(&role) && tag.contains("sample=\"0\""))?;
        rest.split('<').next()
    };
    let number = |role| item(role)?.trim().parse().ok().filter(|number: &f64| number.is_finite());
    header.scale_and_offset = [number("scale").unwrap_or(1.0), number("offset").unwrap_or(0.0)];
    header.unit = item("unittype").and_then(HeightUnit::named).or(header.unit);
}

impl Tiff {
    fn chunks_along(&self, axis: usize) -> usize {
        self.size[axis].div_ceil(self.chunk[axis])
    }

    /// Holds every chunk's place and size against the file's length.
    fn check_chunks(&mut self, header: &Header, length: u64) -> Result<(), FileProblem> {
        let (offsets, lengths) = match self.file.get_chunk_type() {
            ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
            ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
        };
        let offsets = self.file.get_tag_u64_vec(offsets)?;
        self.lengths = self.file.get_tag_u64_vec(lengths)?;
        let ends = offsets.iter().zip(&self.lengths).map(|(at, bytes)| at.saturating_add(*bytes));
        if let Some(end) = ends.max().filter(|&end| end > length) {
            return Err(FileProblem::truncated(format!("it has {length} bytes of {end}")));
        }
        let expected = (self.chunks_along(0) * self.chunks_along(1)).saturating_mul(self.planes);
        if self.lengths.len() < expected {
            return Err(FileProblem::truncated("strips or tiles are missing"));
        }
        let ratio = match self.file.find_tag_unsigned::<u16>(Tag::Compression)?.unwrap_or(1) {
            1 => 1.0,
            8 | 32_946 => DEFLATE_RATIO,
            5 | 32_773 => 4096.0,
            _ => 65_536.0,
        };
        // A sparse file owes nothing for its empty chunks, within reason.
        let empty = self.lengths.iter().filter(|&&bytes| bytes == 0).count() as u64;
        let bits = self.bits * self.pixels.layout.channels;
        header.check_length(length + (empty << 20), ratio * 8.0 / bits as f64)?;
        if self.chunk[0] > self.size[0].max(1 << 14) {
            return Err(FileProblem::new("the header claims tiles far wider than the image"));
        }
        Ok(())
    }

    /// Converts the rows that a chunk shares with the window.
    fn read_chunk(
        &mut self,
        at: [usize; 2],
        window: Window,
        values: &mut [f32],
    ) -> Result<(), FileProblem> {
        let [west, north] = [at[0] * self.chunk[0], at[1] * self.chunk[1]];
        let columns =
            west.max(window.column)..(west + self.chunk[0]).min(window.column + window.width);
        let rows = north.max(window.row)..(north + self.chunk[1]).min(window.row + window.height);
        let target = |row: usize| {
            let start = (row - window.row) * window.width + columns.start - window.column;
            start..start + columns.len()
        };
        let index = at[1] * self.chunks_along(0) + at[0];
        if self.lengths[index] == 0 {
            rows.for_each(|row| values[target(row)].fill(self.empty));
            return Ok(());
        }

        let Layout { sample, channels, .. } = self.pixels.layout;
        let per_plane = channels / self.planes;
        let stride = (self.chunk[0].min(self.size[0] - west) * per_plane * self.bits).div_ceil(8);
        let mut planes = Vec::new();
        for plane in 0..self.planes {
            let index = (index + plane * self.chunks_along(0) * self.chunks_along(1)) as u32;
            let length = self.file.image_chunk_buffer_layout(index)?.len;
            let mut bytes = allocate::<u8>(length.max(stride * (rows.end - north)))?;
            self.file.read_chunk_bytes(index, &mut bytes)?;
            planes.push(bytes);
        }

        let wanted = (columns.start - west) * per_plane..(columns.end - west) * per_plane;
        let (mut numbers, mut pixels) = (Vec::new(), vec![0.0; columns.len() * channels]);
        for row in rows {
            for (plane, bytes) in planes.iter().enumerate() {
                let line = &bytes[(row - north) * stride..][..stride];
                if self.bits < 8 {
                    numbers = wanted.clone().map(|index| unpack(line, index, self.bits)).collect();
                } else {
                    let part = &line[wanted.start * sample.bytes()..wanted.end * sample.bytes()];
                    sample.decode(part, ByteOrder::NATIVE, &mut numbers);
                }
                let slots = pixels[plane..].iter_mut().step_by(self.planes);
                slots.zip(&numbers).for_each(|(slot, &number)| *slot = number);
            }
            self.pixels.convert(&pixels, &mut values[target(row)]);
        }
        Ok(())
    }
}

/// A sample of 1, 2, 4 or 8 bits, scaled to 0..255.
pub(super) fn unpack(line: &[u8], index: usize, bits: usize) -> f64 {
    let (bit, top) = (index * bits, u8::MAX >> (8 - bits));
    f64::from(((line[bit / 8] >> (8 - bits - bit % 8)) & top) * (255 / top))
}

impl Source for Tiff {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let [across, down] = self.chunk;
        for row in window.row / down..(window.row + window.height).div_ceil(down) {
            for column in window.column / across..(window.column + window.width).div_ceil(across) {
                self.read_chunk([column, row], window, values)?;
            }
        }
        self.mask.as_ref().map_or(Ok(()), |mask| mask.apply(&mut self.file, window, values))
    }

    fn has_random_access(&self) -> bool {
        self.chunks_along(1) > 1
    }

    fn warnings(&self) -> Vec<FileProblem> {
        self.pixels.warnings()
    }
}
