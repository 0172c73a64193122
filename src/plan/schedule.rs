//! Orders stages into waves, and works out when each buffer can go.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::{Peak, Request, Schedule, Stage, Wave};
use crate::value::Port;

/// How far down the order to look for a stage that could run beside the next one.
const LOOKAHEAD: usize = 32;
/// Running side by side may use this much memory, even where one at a time needs less.
const ALWAYS_AFFORDABLE: u64 = 128 << 20;
/// A stage that takes longer than this on one core is worth pairing with another such.
const SLOW_SECONDS: f64 = 0.08;

/// The stages that the roots need, each after those that it reads.
pub fn in_order(stages: Vec<Stage>, roots: &[Port]) -> Vec<Stage> {
    let order = Scheduler::new(&stages, roots).order();
    let mut stages: Vec<_> = stages.into_iter().map(Some).collect();
    order.into_iter().filter_map(|index| stages[index].take()).collect()
}

/// The memory that running one stage at a time takes.
pub fn least_peak(stages: &[Stage], roots: &[Port]) -> Peak {
    Scheduler::new(stages, roots).waves(1, 0, false).peak
}

pub fn arrange(request: &Request, stages: Vec<Stage>, roots: Vec<Port>) -> Schedule {
    let (scheduler, threads) = (Scheduler::new(&stages, &roots), request.machine.threads);
    let one_by_one = scheduler.waves(1, 0, false);
    let budget = one_by_one
        .peak
        .likely
        .min(request.max_memory)
        .max(ALWAYS_AFFORDABLE.min(request.max_memory / 4));
    let manners = [true, false].into_iter().filter(|_| threads > 1);
    let mut side_by_side =
        manners.map(|quick_first| scheduler.waves(2 * threads, budget, quick_first));
    let affordable =
        |layout: &Layout| layout.peak.likely <= (budget + budget / 8).min(request.max_memory);
    let Layout { waves, peak } = side_by_side.find(affordable).unwrap_or(one_by_one);

    let mut stages: Vec<_> = stages.into_iter().map(Some).collect();
    let wave = |(members, frees, bytes): (Vec<usize>, _, _)| Wave {
        stages: members.iter().filter_map(|&stage| stages[stage].take()).collect(),
        frees,
        bytes,
    };
    Schedule { waves: waves.into_iter().map(wave).collect(), roots, peak }
}

struct Scheduler<'a> {
    stages: &'a [Stage],
    roots: &'a [Port],
    producers: BTreeMap<Port, usize>,
}

struct Layout {
    /// Stages, the ports freed after them, and the bytes that they are certain to need.
    waves: Vec<(Vec<usize>, Vec<Port>, u64)>,
    peak: Peak,
}

impl<'a> Scheduler<'a> {
    fn new(stages: &'a [Stage], roots: &'a [Port]) -> Self {
        let outputs = stages
            .iter()
            .enumerate()
            .flat_map(|(index, stage)| stage.outputs.iter().map(move |&port| (port, index)));
        Self { stages, roots, producers: outputs.collect() }
    }

    fn needs(&self, stage: usize) -> impl Iterator<Item = usize> {
        self.stages[stage].inputs.iter().filter_map(|port| self.producers.get(port).copied())
    }

    /// Depth first, so that one branch is finished, and its buffers freed, before the next starts.
    fn order(&self) -> VecDeque<usize> {
        let roots = self.roots.iter().rev().filter_map(|root| self.producers.get(root));
        let mut stack: Vec<_> = roots.map(|&stage| (stage, false)).collect();
        let (mut order, mut seen) = (VecDeque::new(), vec![false; self.stages.len()]);
        while let Some((stage, is_ready)) = stack.pop() {
            if is_ready {
                order.push_back(stage);
            } else if !std::mem::replace(&mut seen[stage], true) {
                stack.push((stage, true));
                stack.extend(self.needs(stage).map(|input| (input, false)));
            }
        }
        order
    }

    /// The memory that some results hold. A stage's objects count with the first of them.
    fn bytes(&self, ports: &[Port]) -> Peak {
        let mut total = Peak::default();
        for port in ports {
            let stage = &self.stages[self.producers[port]];
            let is_field = |port: &Port| stage.field_outputs.contains(port);
            if is_field(port) {
                total.certain += stage.field_bytes();
                total.likely += stage.field_bytes();
            } else if stage.outputs.iter().find(|port| !is_field(port)) == Some(port) {
                total.likely += stage.given_bytes();
            }
        }
        total
    }

    /// With `quick_first`, a slow stage waits for the quick ones that can run. Slow ones then become
    /// ready together, and one's serial parts leave no thread idle.
    fn waves(&self, width: usize, budget: u64, quick_first: bool) -> Layout {
        let (mut waiting, mut done) = (self.order(), vec![false; self.stages.len()]);
        let roots: BTreeSet<_> = self.roots.iter().collect();
        let mut readers: BTreeMap<Port, usize> = BTreeMap::new();
        waiting
            .iter()
            .flat_map(|&stage| &self.stages[stage].inputs)
            .for_each(|&port| *readers.entry(port).or_default() += 1);

        let (mut layout, mut held) =
            (Layout { waves: Vec::new(), peak: Peak::default() }, Peak::default());
        while !waiting.is_empty() {
            let (mut members, mut in_use, mut next) = (Vec::new(), held, 0);
            let is_ready = |stage: usize| self.needs(stage).all(|input| done[input]);
            let near = || {
                waiting.iter().take(LOOKAHEAD).map(|&stage| (stage, self.stages[stage].seconds()))
            };
            let is_slow = |seconds: f64| seconds > SLOW_SECONDS;
            let is_quick_and_able = |&(stage, seconds): &(usize, f64)| {
                !is_slow(seconds)
                    && is_ready(stage)
                    && held.likely + self.stages[stage].working_bytes() <= budget
            };
            let slow_ones_wait = quick_first && near().any(|stage| is_quick_and_able(&stage));
            while next < waiting.len().min(LOOKAHEAD) && members.len() < width {
                let stage = &self.stages[waiting[next]];
                let extra = stage.working_bytes() + stage.likely_bytes();
                let may_run =
                    is_ready(waiting[next]) && !(slow_ones_wait && is_slow(stage.seconds()));
                if may_run && (members.is_empty() || in_use.likely + extra <= budget) {
                    members.extend(waiting.remove(next));
                    in_use.certain += stage.working_bytes();
                    in_use.likely += extra;
                } else {
                    next += 1;
                }
            }
            layout.peak.certain = layout.peak.certain.max(in_use.certain);
            layout.peak.likely = layout.peak.likely.max(in_use.likely);
            let mut frees = Vec::new();
            for &member in &members {
                done[member] = true;
                let given = self.bytes(&self.stages[member].outputs);
                held = Peak {
                    certain: held.certain + given.certain,
                    likely: held.likely + given.likely,
                };
                for port in &self.stages[member].inputs {
                    let left = readers.entry(*port).and_modify(|left| *left -= 1).or_default();
                    if *left == 0 && !roots.contains(port) && self.producers.contains_key(port) {
                        frees.push(*port);
                    }
                }
            }
            let freed = self.bytes(&frees);
            held =
                Peak { certain: held.certain - freed.certain, likely: held.likely - freed.likely };
            layout.waves.push((members, frees, in_use.certain));
        }
        layout
    }
}
