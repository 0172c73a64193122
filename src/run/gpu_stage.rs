//! Runs one stage on the GPU, in as many bands of rows as the adapter's limits ask for.

use std::collections::BTreeMap;
use std::time::Instant;

use super::Store;
use super::cpu_stage::{Running, first_non_finite};
use super::executor::Executor;
use crate::data::{Field, Grid, Window};
use crate::declare::Services;
use crate::diag::{Problem, bail};
use crate::fused::tape::Tape;
use crate::gpu::{self, Buffer, DeviceField, Gpu, GpuUsage, Session};
use crate::graph::NodeIndex;
use crate::plan::Work;
use crate::value::Port;

/// The device's side of a build. The session starts with the first stage that needs it.
#[derive(Default)]
pub struct GpuSide {
    session: Option<Session>,
    pub fields: BTreeMap<Port, DeviceField>,
    /// The nodes whose work has been recorded but not waited for.
    pending: Vec<NodeIndex>,
}

impl GpuSide {
    pub fn usage(&self) -> Option<GpuUsage> {
        self.session.as_ref().map(|session| session.usage.clone())
    }

    /// The wait is charged to the nodes that it is for.
    pub fn download(&mut self, executor: &Executor, port: Port) -> Result<Field, Problem> {
        let started = Instant::now();
        let session = self.session.as_mut().expect("a field on the device has a session");
        let field = self.fields[&port].download(session)?;
        executor.charge(&std::mem::take(&mut self.pending), started);
        match first_non_finite(&field) {
            Some(_) => bail!("a result is not finite"),
            None => Ok(field),
        }
    }

    /// Fields stay on the device; any other results are given back.
    pub fn run(&mut self, running: &Running) -> Result<Store, Problem> {
        let Running { executor, stage, grid, inputs, .. } = running;
        if self.session.is_none() {
            self.session =
                Some(Session::new(executor.options.device()?, executor.options.cancel.clone()));
        }
        let session = self.session.as_mut().expect("it was just started");
        for (port, data) in inputs {
            if let Some(field) = data
                .as_field()
                .filter(|_| !self.fields.get(port).is_some_and(|there| there.grid.contains(grid)))
            {
                self.fields.insert(*port, DeviceField::upload(field, session));
            }
        }

        let mut others = Store::new();
        let results = match &stage.work {
            Work::Fused(nodes) => {
                let tape = Tape::record(&executor.program.graph, nodes, &stage.outputs, running)?;
                in_bands(running, 1, session, &self.fields, |_, gpu| {
                    let buffers = crate::fused::gpu::run(&tape, stage.cost.nanoseconds, gpu)?;
                    Ok(tape.outputs.iter().map(|output| output.1).zip(buffers).collect())
                })?
            }
            _ => {
                let (kernel, wanted, node) =
                    (running.kernel()?, running.wanted(), stage.last_node());
                let kernel = kernel.gpu().expect("the planner found a GPU kernel");
                in_bands(
                    running,
                    kernel.words_per_sample(&stage.grid),
                    session,
                    &self.fields,
                    |band, gpu| {
                        let mut cx = running.context(running.node(), &wanted);
                        cx.grid = band;
                        kernel.run_gpu(&cx, gpu)?;
                        let mut buffers: Vec<_> = gpu
                            .results
                            .drain(..)
                            .flat_map(|(result, planes)| cx.slots(result).zip(planes))
                            .collect();
                        // A kernel may also have worked out some of its results on the CPU.
                        for (slot, data) in std::mem::take(&mut cx.results().slots) {
                            match data.as_field() {
                                Some(field) => buffers.push((slot, gpu.upload(&field.values))),
                                None => drop(others.insert(Port { node, slot }, data)),
                            }
                        }
                        Ok(buffers
                            .into_iter()
                            .filter(|(slot, _)| wanted[*slot])
                            .map(|(slot, buffer)| (Port { node, slot }, buffer))
                            .collect())
                    },
                )?
            }
        };
        if results.len() + others.len() < stage.outputs.len() {
            bail!("{} does not give all its results there", running.node().origin.describe());
        }
        self.fields.extend(results);
        self.pending.extend(stage.nodes());
        running.progress(1.0);
        Ok(others)
    }
}

fn in_bands(
    running: &Running,
    words_per_sample: usize,
    session: &mut Session,
    inputs: &BTreeMap<Port, DeviceField>,
    mut compute: impl FnMut(Grid, &mut Gpu) -> Result<Vec<(Port, Buffer)>, Problem>,
) -> Result<BTreeMap<Port, DeviceField>, Problem> {
    let (grid, halo) = (running.grid, running.stage.halo());
    let Some(rows) =
        gpu::band_rows(&grid, words_per_sample, halo, session.device.adapter.binding_words)
    else {
        bail!("{} is too large for its buffers", running.node().origin.describe());
    };
    let window = grid.window();
    let band = |top: usize, bottom: usize| {
        grid.through(Window {
            row: window.row + top,
            height: bottom.min(window.height) - top,
            ..window
        })
    };
    let mut results = BTreeMap::new();
    for top in (0..window.height).step_by(rows) {
        let halo = halo.unwrap_or(0);
        let (kept, computed) = (
            band(top, top + rows),
            band(top.saturating_sub(halo), (top + rows).saturating_add(halo)),
        );
        for (port, buffer) in compute(computed, &mut Gpu::new(session, computed, inputs))? {
            results
                .entry(port)
                .or_insert_with(|| DeviceField::empty(grid))
                .push(buffer, &computed, &kept);
        }
    }
    Ok(results)
}
