//! Samples that lie in a file as a plain array.

use std::io::SeekFrom;

use super::options::{ByteOrder, Options, Sample};
use super::source::{Header, Input, NoData, Opened, Source};
use crate::data::Window;
use crate::formats::FileProblem;

/// A run is a stored row, or a stored column.
pub(super) struct Array {
    input: Input,
    start: u64,
    size: [usize; 2],
    sample: Sample,
    order: ByteOrder,
    /// Columns are stored one after another, as in Fortran.
    by_columns: bool,
    /// Bytes from one run to the next.
    pub pitch: u64,
    /// Samples from one of ours to the next, where other bands lie between.
    pub stride: usize,
    /// Whether 16-bit numbers are a sign and a size, not two's complement.
    pub has_sign_bit: bool,
    nodata: NoData,
}

impl Array {
    /// Rows with no gaps, from byte `start` on.
    pub fn new(input: Input, start: u64, header: &Header, order: ByteOrder) -> Self {
        let Header { size, sample, .. } = *header;
        let (pitch, nodata) =
            ((size[0] as u64).saturating_mul(sample.bytes() as u64), NoData::new(None, None));
        Self {
            input,
            start,
            size,
            sample,
            order,
            by_columns: false,
            pitch,
            stride: 1,
            has_sign_bit: false,
            nodata,
        }
    }

    /// Columns instead, with `gap` bytes between them.
    pub fn by_columns(self, gap: u64) -> Self {
        Self {
            by_columns: true,
            pitch: self.size[1] as u64 * self.sample.bytes() as u64 + gap,
            ..self
        }
    }

    /// Refuses an array that reaches beyond its file.
    pub fn check_length(&self) -> Result<(), FileProblem> {
        let [columns, rows] = self.size;
        let [length, runs] =
            if self.by_columns { [rows, columns] } else { self.size }.map(|side| side as f64);
        let run = ((length - 1.0) * self.stride as f64 + 1.0) * self.sample.bytes() as f64;
        if self.start as f64 + (runs - 1.0) * self.pitch as f64 + run <= self.input.length as f64 {
            return Ok(());
        }
        Err(FileProblem::truncated(format!(
            "its header claims {columns} x {rows} samples, which cannot fit in {} bytes",
            self.input.length
        )))
    }

    pub fn opened(
        mut self,
        header: Header,
        nodata: Option<f64>,
        options: &Options,
    ) -> Result<Opened, FileProblem> {
        self.check_length()?;
        self.nodata = NoData::new(nodata, options.nodata);
        Ok((header, Box::new(self)))
    }

    fn bytes_at(&mut self, run: usize, index: usize, bytes: &mut [u8]) -> Result<(), FileProblem> {
        let within = (index * self.stride * self.sample.bytes()) as u64;
        self.input.stream.seek(SeekFrom::Start(self.start + run as u64 * self.pitch + within))?;
        Ok(self.input.stream.read_exact(bytes)?)
    }

    /// A warning, if some rows are far smoother read another way than the one assumed.
    pub fn doubt(&mut self, options: &Options) -> Result<Option<FileProblem>, FileProblem> {
        /// Rows spread over the file, and the samples of each, by which it is judged.
        const ROWS: usize = 9;
        const SAMPLES: usize = 4096;
        /// How many times smoother the other reading must be.
        const SMOOTHER: f64 = 3.0;
        let run = self.size[0].min(SAMPLES) * self.sample.bytes();
        let mut bytes = vec![0; run * ROWS];
        for (index, bytes) in bytes.chunks_mut(run.max(1)).enumerate() {
            self.bytes_at(self.size[1] * index / ROWS, 0, bytes)?;
        }
        let roughness = |sample: Sample, order| {
            let mut numbers = Vec::new();
            sample.decode(&bytes, order, &mut numbers);
            // Floats read backwards have wild exponents, so they are compared by those.
            let is_float = matches!(sample, Sample::F32 | Sample::F64);
            let level = |number: f64| {
                if is_float {
                    (number.abs().to_bits() >> 52).clamp(896, 1150) as f64
                } else {
                    number
                }
            };
            numbers.windows(2).map(|pair| (level(pair[1]) - level(pair[0])).abs()).sum::<f64>()
        };
        let (other, name) = match self.order {
            ByteOrder::Little => (ByteOrder::Big, "big"),
            ByteOrder::Big => (ByteOrder::Little, "little"),
        };
        let assumed = roughness(self.sample, self.order);
        // Stretched 8-bit data, whose low byte is zero, is the same shape either way.
        let low_byte = usize::from(self.order == ByteOrder::Big);
        let is_one_byte = self.sample == Sample::U16
            && bytes.iter().skip(low_byte).step_by(2).all(|&byte| byte == 0);
        if options.byte_order.is_none()
            && !is_one_byte
            && roughness(self.sample, other) * SMOOTHER < assumed
        {
            let problem = FileProblem::new(
                "the samples look like noise, and like land with their bytes swapped",
            );
            return Ok(Some(problem.hint(format!("say `byte_order: {name}`"))));
        }
        let is_signed = options.sample.is_none()
            && self.sample == Sample::U16
            && roughness(Sample::I16, self.order) * SMOOTHER < assumed
            && !options.as_mask;
        Ok(is_signed.then(|| {
            FileProblem::new("the samples leap between 0 and 65535, as negative numbers would")
                .hint("say `sample: i16`, or `sample: u16` if the leaps are real")
        }))
    }
}

/// The value of a sign and a size that was read as two's complement.
fn from_sign_bit(number: f64) -> f64 {
    // Some writers use two's complement after all, which would give depths beyond any sea.
    const DEEPEST: f64 = -16_000.0;
    let signed = -32_768.0 - number;
    if number < 0.0 && (signed >= DEEPEST || number == -1.0) { signed } else { number }
}

impl Source for Array {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let Window { column, row, width, height } = window;
        // `steps` lead, among the values, to a run's next sample and to the next run.
        let ([first_run, first], [runs, length], steps) = match self.by_columns {
            false => ([row, column], [height, width], [1, width]),
            true => ([column, row], [width, height], [width, 1]),
        };
        let mut bytes = vec![0; ((length - 1) * self.stride + 1) * self.sample.bytes()];
        let mut numbers = Vec::new();
        for run in 0..runs {
            self.bytes_at(first_run + run, first, &mut bytes)?;
            self.sample.decode(&bytes, self.order, &mut numbers);
            if self.stride > 1 {
                numbers = numbers.into_iter().step_by(self.stride).collect();
            }
            if self.has_sign_bit {
                numbers.iter_mut().for_each(|number| *number = from_sign_bit(*number));
            }
            let slots = values[run * steps[1]..].iter_mut().step_by(steps[0]);
            slots.zip(&numbers).for_each(|(slot, &number)| *slot = self.nodata.apply(number));
        }
        Ok(())
    }
}
