//! Runs a pass: a schedule once per tile, with its results counted, gathered or written.

use std::collections::BTreeMap;
use std::time::Instant;

use super::Store;
use super::cpu_stage::Running;
use super::executor::Executor;
use super::gpu_stage::GpuSide;
use crate::data::{Field, Grid};
use crate::declare::{Files, Shape, Tally};
use crate::diag::{Problem, bail};
use crate::plan::{Pass, Stage};
use crate::types::Data;
use crate::value::Port;

impl Executor<'_> {
    /// `stage.outputs` are the sinks that the cache has not spared.
    pub fn stream(
        &self,
        stage: &Stage,
        pass: &Pass,
        held: &Store,
        gpu: &mut GpuSide,
    ) -> Result<Store, Problem> {
        let is_wanted = |port: &&Port| stage.outputs.contains(port);
        let reductions: Vec<_> = pass
            .reductions
            .iter()
            .filter(|reduction| reduction.outputs.iter().any(|port| is_wanted(&port)))
            .collect();
        let mut fields: BTreeMap<Port, Field> =
            stage.field_outputs.iter().map(|&port| (port, Field::zeros(stage.grid))).collect();
        let mut pieces: BTreeMap<Port, Vec<(Grid, Data)>> = BTreeMap::new();
        let mut tallies: Vec<Option<Tally>> = vec![None; reductions.len()];
        let mut files = vec![Vec::new(); pass.exports.len()];
        // Files and objects are kept tile by tile, so a pass that gives nothing else can resume.
        let objects =
            pass.gathers.iter().filter(|port| is_wanted(port) && !fields.contains_key(port));
        let kept: Vec<_> = pass.exports.iter().chain(objects).copied().collect();
        let can_resume = fields.is_empty() && reductions.is_empty();
        let scalars: Store = held
            .iter()
            .filter(|entry| entry.1.as_number().is_some())
            .map(|(port, data)| (*port, data.clone()))
            .collect();

        let (gathered, mut gathered_bytes) = (self.ledger.empty_claim(), 0);
        let outside = std::mem::take(&mut gpu.fields);
        for &tile in &pass.tiles {
            let grid = pass.tiling.tile(tile);
            let results = match can_resume.then(|| self.recall_tile(&kept, &grid)).flatten() {
                Some(recalled) => {
                    self.advance(pass.schedule.seconds(), stage.last_node());
                    recalled
                }
                None => {
                    let mut store: Store =
                        stage.inputs.iter().map(|port| (*port, held[port].clone())).collect();
                    self.run(&pass.schedule, Some(grid.window()), &mut store, gpu)?;
                    gpu.fields.clear();
                    if tile != [0, 0] {
                        pass.gathers.iter().for_each(|port| drop_shared(&mut store, *port));
                    }
                    kept.iter().for_each(|port| self.keep_tile(*port, &grid, &store[port]));
                    store
                }
            };

            let own = pass.tiling.own_part(tile);
            for (files, port) in files.iter_mut().zip(&pass.exports) {
                files.extend(
                    results[port]
                        .as_object::<Files>()
                        .into_iter()
                        .flat_map(|written| written.0.clone()),
                );
            }
            for port in pass.gathers.iter().filter(is_wanted) {
                match fields.get_mut(port).zip(results[port].as_field()) {
                    Some((whole, piece)) => whole.paste(piece, &own),
                    None => {
                        // The pieces are still there when the whole is made of them.
                        gathered_bytes += 2 * results[port].bytes() as u64;
                        let origin = &self.program.graph[port.node].origin;
                        gathered
                            .raise_to(gathered_bytes)
                            .map_err(|problem| origin.blame(problem))?;
                        pieces.entry(*port).or_default().push((grid, results[port].clone()));
                    }
                }
            }
            for (&reduction, tally) in reductions.iter().zip(&mut tallies) {
                let started = Instant::now();
                let kernel = Running::new(self, reduction, own, &scalars).kernel()?;
                let counter = kernel.reduction().expect("the planner found a reduction");
                let field =
                    results[&counter.field()].as_field().expect("a reduction counts a field");
                tally
                    .get_or_insert_with(|| counter.empty())
                    .merge(&counter.tally_field(&field.cropped(own), self.level));
                self.charge(reduction.nodes(), started);
            }
        }
        gpu.fields = outside;

        let mut store: Store =
            fields.into_iter().map(|(port, field)| (port, field.into())).collect();
        for (port, pieces) in pieces {
            let Shape::Object(object) = self.program.graph.shape(port) else { continue };
            let Some(whole) = object.gather.and_then(|gather| gather(&pieces)) else {
                bail!("tiles of `{}` cannot be joined", object.name)
            };
            store.insert(port, whole);
        }
        for (reduction, tally) in reductions.into_iter().zip(tallies.into_iter().flatten()) {
            self.inherit_concerns(reduction);
            let running = Running::new(self, reduction, reduction.grid, &scalars);
            store.extend(running.with_kernel(|kernel, cx| {
                kernel.reduction().map_or(Ok(()), |counter| counter.finish(&tally, cx))
            })?);
        }
        for (&port, mut files) in pass.exports.iter().zip(files) {
            files.sort_by(|a, b| a.path.cmp(&b.path));
            store.insert(port, Files(files).into());
        }
        store.retain(|port, _| stage.outputs.contains(port));
        Ok(store)
    }
}

/// Spares each tile a copy of what all have in common, such as the models of its plants.
fn drop_shared(store: &mut Store, port: Port) {
    if let Some(Data::Object(piece)) = store.get(&port) {
        store.extend(piece.without_shared().map(|own| (port, own)));
    }
}
