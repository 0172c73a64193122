//! One build's use of the device: pooled buffers, and commands gathered into few submissions.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError, Weak, mpsc};

use wgpu::BufferUsages as Usage;
use wgpu::util::DeviceExt;

use super::{Device, Dispatch, GpuUsage};
use crate::data::{Cancel, Grid};
use crate::diag::Problem;

/// The work in one submission, in nanoseconds of one CPU core. The slowest real GPU is several
/// times as fast, and a desktop's watchdog allows 2 s.
const SUBMISSION_WORK: f64 = 2.5e8;
const UNIFORM_BYTES: usize = 256 << 10;
const UNIFORM_ALIGNMENT: usize = 256;

type Pool = Mutex<Vec<wgpu::Buffer>>;

/// Words on the device. The last clone to go returns them to the pool.
#[derive(Clone)]
pub struct Buffer(Arc<Pooled>);

struct Pooled {
    raw: wgpu::Buffer,
    pool: Weak<Pool>,
}

impl Drop for Pooled {
    fn drop(&mut self) {
        const MOST_SPARE: usize = 16;
        let Some(pool) = self.pool.upgrade() else { return };
        let mut spare = pool.lock().unwrap_or_else(PoisonError::into_inner);
        if spare.len() == MOST_SPARE {
            spare.remove(0);
        }
        spare.push(self.raw.clone());
    }
}

impl Buffer {
    pub fn words(&self) -> usize {
        self.0.raw.size() as usize / 4
    }
}

pub struct Session {
    pub device: Arc<Device>,
    pub usage: GpuUsage,
    /// Set by a shader that stores a NaN or an infinity.
    pub not_finite: Buffer,
    cancel: Cancel,
    pool: Arc<Pool>,
    encoder: Option<wgpu::CommandEncoder>,
    /// The work and the uniforms of the commands not yet submitted.
    pending_work: f64,
    uniforms: Vec<u8>,
    uniform_buffer: wgpu::Buffer,
    last_submission: Option<wgpu::SubmissionIndex>,
}

fn create(device: &Device, bytes: usize, usage: Usage) -> wgpu::Buffer {
    device.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: bytes as u64,
        usage,
        mapped_at_creation: false,
    })
}

const STORAGE: Usage = Usage::STORAGE.union(Usage::COPY_SRC).union(Usage::COPY_DST);

impl Session {
    pub fn new(device: Arc<Device>, cancel: Cancel) -> Self {
        Self {
            usage: GpuUsage {
                adapter: device.adapter.name.clone(),
                is_software: device.adapter.class == super::AdapterClass::Software,
                ..GpuUsage::default()
            },
            not_finite: Buffer(Arc::new(Pooled {
                raw: create(&device, 4, STORAGE),
                pool: Weak::new(),
            })),
            cancel,
            pool: Arc::default(),
            encoder: None,
            pending_work: 0.0,
            uniforms: Vec::new(),
            uniform_buffer: create(&device, UNIFORM_BYTES, Usage::UNIFORM | Usage::COPY_DST),
            last_submission: None,
            device,
        }
    }

    fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.encoder
            .get_or_insert_with(|| self.device.device.create_command_encoder(&Default::default()))
    }

    /// A buffer that holds anything. Commands run in order, so one that was just let go will do.
    pub fn buffer(&mut self, words: usize) -> Buffer {
        let bytes = 4 * words.max(1);
        let mut spare = self.pool.lock().unwrap_or_else(PoisonError::into_inner);
        let reused = spare
            .iter()
            .rposition(|raw| raw.size() == bytes as u64)
            .map(|index| spare.remove(index));
        self.usage.buffers_created += usize::from(reused.is_none());
        let raw = reused.unwrap_or_else(|| create(&self.device, bytes, STORAGE));
        Buffer(Arc::new(Pooled { raw, pool: Arc::downgrade(&self.pool) }))
    }

    pub fn zeros(&mut self, words: usize) -> Buffer {
        let buffer = self.buffer(words);
        self.encoder().clear_buffer(&buffer.0.raw, 0, None);
        buffer
    }

    pub fn copy(&mut self, from: &Buffer, words: Range<usize>, to: &Buffer, at: usize) {
        let [start, at, len] = [words.start, at, words.len()].map(|words| 4 * words as u64);
        self.encoder().copy_buffer_to_buffer(&from.0.raw, start, &to.0.raw, at, len);
    }

    pub fn upload(&mut self, words: &[u32]) -> Buffer {
        if words.is_empty() || self.device.fault().is_some() {
            return self.zeros(words.len());
        }
        // A fresh buffer: the queue's own writes would overtake commands that still read a pooled one.
        self.usage.buffers_created += 1;
        let contents = wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(words),
            usage: STORAGE,
        };
        Buffer(Arc::new(Pooled {
            raw: self.device.device.create_buffer_init(&contents),
            pool: Arc::downgrade(&self.pool),
        }))
    }

    /// Waits for all work so far, and fills `words` from a buffer, starting at the word `first`.
    pub fn read(
        &mut self,
        buffer: &Buffer,
        first: usize,
        words: &mut [u32],
    ) -> Result<(), Problem> {
        let bytes = size_of_val(words);
        let staging = create(&self.device, bytes + 4, Usage::MAP_READ | Usage::COPY_DST);
        let flag = self.not_finite.clone();
        self.encoder().copy_buffer_to_buffer(
            &buffer.0.raw,
            4 * first as u64,
            &staging,
            0,
            bytes as u64,
        );
        self.encoder().copy_buffer_to_buffer(&flag.0.raw, 0, &staging, bytes as u64, 4);
        self.submit()?;
        let (sender, mapped) = mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.wait(None)?;
        mapped
            .recv()
            .map_err(|error| self.device.fail(error))?
            .map_err(|error| self.device.fail(error))?;
        let view = staging.get_mapped_range(..).map_err(|error| self.device.fail(error))?;
        if view[bytes..] != [0; 4] {
            return Err(Problem::error("a result is not finite"));
        }
        bytemuck::cast_slice_mut(words).copy_from_slice(&view[..bytes]);
        Ok(())
    }

    pub fn dispatch(&mut self, grid: &Grid, dispatch: &Dispatch) -> Result<(), Problem> {
        let (pipeline, is_new) = self.device.pipeline(dispatch.shader, dispatch.entry)?;
        self.usage.shaders_compiled += usize::from(is_new);
        let ([across, down], [group_x, group_y]) = (dispatch.threads, pipeline.workgroup);
        let row_work = across as f64 * dispatch.nanoseconds;
        let piece = ((SUBMISSION_WORK / row_work) as usize / group_y).clamp(1, 65_535) * group_y;
        for first in (0..down).step_by(piece) {
            let rows = piece.min(down - first);
            let is_full =
                self.uniforms.len() + dispatch.params.len() + 4 * UNIFORM_ALIGNMENT > UNIFORM_BYTES;
            if is_full || self.pending_work + rows as f64 * row_work > SUBMISSION_WORK {
                self.submit()?;
            }
            let (window, map) = (grid.window(), grid.map_size());
            let cell = (grid.cell() as f32).to_bits() as usize;
            let header = [
                window.width,
                window.height,
                window.column,
                window.row,
                map[0],
                map[1],
                cell,
                first,
            ]
            .map(|word| word as u32);
            let uniforms =
                [self.uniform(bytemuck::cast_slice(&header)), self.uniform(dispatch.params)];

            let entry = |(name, binding): &(String, u32)| {
                let resource = match (
                    uniforms.get(*binding as usize),
                    dispatch.buffers.iter().find(|buffer| buffer.0 == name),
                ) {
                    (Some(&(offset, size)), _) => wgpu::BufferBinding {
                        buffer: &self.uniform_buffer,
                        offset,
                        size: size.try_into().ok(),
                    },
                    (None, Some((_, buffer))) => buffer.0.raw.as_entire_buffer_binding(),
                    (None, None) => {
                        return Err(self.device.fail(format!("nothing is bound to `{name}`")));
                    }
                };
                Ok(wgpu::BindGroupEntry {
                    binding: *binding,
                    resource: wgpu::BindingResource::Buffer(resource),
                })
            };
            let entries = pipeline.bindings.iter().map(entry).collect::<Result<Vec<_>, _>>()?;
            let group = self.device.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &pipeline.layout,
                entries: &entries,
            });
            let mut pass = self.encoder().begin_compute_pass(&Default::default());
            pass.set_pipeline(&pipeline.pipeline);
            pass.set_bind_group(0, &group, &[]);
            pass.dispatch_workgroups(
                across.div_ceil(group_x) as u32,
                rows.div_ceil(group_y) as u32,
                1,
            );
            drop(pass);
            self.usage.dispatches += 1;
            self.pending_work += rows as f64 * row_work;
        }
        Ok(())
    }

    /// Adds to the next submission's uniforms, and gives the offset and size.
    fn uniform(&mut self, bytes: &[u8]) -> (u64, u64) {
        let (offset, size) = (self.uniforms.len(), bytes.len().max(1).next_multiple_of(16));
        self.uniforms.extend(bytes);
        self.uniforms.resize((offset + size).next_multiple_of(UNIFORM_ALIGNMENT), 0);
        (offset as u64, size as u64)
    }

    /// Stays one submission ahead of the device, so that it is never idle and a cancel is never late.
    fn submit(&mut self) -> Result<(), Problem> {
        self.cancel.check()?;
        let Some(encoder) = self.encoder.take() else { return Ok(()) };
        self.device.queue.write_buffer(&self.uniform_buffer, 0, &self.uniforms);
        let submission = self.device.queue.submit([encoder.finish()]);
        self.usage.submissions += 1;
        self.uniforms.clear();
        self.pending_work = 0.0;
        match std::mem::replace(&mut self.last_submission, submission) {
            Some(previous) => self.wait(Some(previous)),
            None => self.sound(),
        }
    }

    fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<(), Problem> {
        self.sound()?;
        self.device
            .device
            .poll(wgpu::PollType::Wait { submission_index, timeout: None })
            .map_err(|error| self.device.fail(error))?;
        self.sound()
    }

    fn sound(&self) -> Result<(), Problem> {
        self.device.fault().map_or(Ok(()), |cause| Err(Problem::error(cause)))
    }
}
