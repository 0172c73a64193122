//! The arguments and results that the three erosion nodes share.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::bedded;
use super::site::{Amount, Cpu, Eroded, Site};
use crate::data::Cancelled;
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::objects::bedding::Bedding;
use crate::objects::soils::Soils;

/// Soils come first, so that the record of an earlier erosion hands its soils on.
pub type Erodible = Either<Of<Soils>, FieldOf<Length>>;

#[derive(Clone, Copy)]
pub struct Common {
    pub input: <Erodible as Param>::Value,
    pub mask: Term,
    pub resistance: Term,
    pub edges: Edges,
    pub rock: <Option<Of<Bedding>> as Param>::Value,
}

/// The input fields as the CPU holds them.
#[derive(Clone, Copy)]
pub struct Fields<'a>(&'a dyn Fn(Port) -> &'a Field);

impl<'a> Fields<'a> {
    pub fn amount(self, term: Term) -> Amount<'a> {
        match term {
            Term::Field(port) => Amount::Varying(&self.0(port).values),
            _ => Amount::Uniform(term.constant().expect("scalars are known by now") as f32),
        }
    }
}

impl Common {
    pub fn is_layered(&self) -> bool {
        matches!(self.input, Either::First(_))
    }

    pub fn offers(&self, result: &str) -> bool {
        result != "soils" || self.is_layered()
    }

    /// For a solver that reaches so many samples.
    pub fn footprint(&self, reach: usize) -> Footprint {
        match (self.rock, self.edges) {
            (None, _) => Footprint::Local(reach),
            (Some(_), Edges::Open) => Footprint::Local(reach.max(bedded::REACH)),
            (Some(_), Edges::Closed) => Footprint::WholeMap,
        }
    }

    /// The cost on bare ground, raised for soils as if there were four.
    pub fn cost(&self, nanoseconds: f64, scratch: f64) -> Cost {
        let nanoseconds = nanoseconds + if self.rock.is_some() { 200.0 } else { 0.0 };
        if self.is_layered() {
            Cost::new(1.5 * nanoseconds + 60.0, scratch + 26.0)
        } else {
            Cost::new(nanoseconds, scratch)
        }
    }

    /// Erodes the input on the CPU, and gives the results.
    pub fn run(
        &self,
        cx: &Context,
        erode: impl FnOnce(&Site, Fields, Cpu) -> Result<Eroded, Cancelled>,
    ) -> Result<(), Problem> {
        // The kernels see to cancellation themselves.
        let progress = &|done| drop(cx.progress(done));
        let cpu = Cpu { level: cx.level, cancel: cx.cancel, progress };
        let fields = Fields(&|port| cx.field(port));
        self.give(cx, fields, |site| Ok(erode(site, fields, cpu)?))
    }

    /// The same for a GPU kernel that the CPU prepares for and finishes after. `settings` are the
    /// node's own arguments that may be fields.
    pub fn run_gpu(
        &self,
        cx: &Context,
        gpu: &mut Gpu,
        settings: impl IntoIterator<Item = Term>,
        erode: impl FnOnce(&Site, Fields, &mut Gpu) -> Result<Eroded, Problem>,
    ) -> Result<(), Problem> {
        let ground =
            if let Either::Second(port) = self.input { Some(Term::Field(port)) } else { None };
        let mut fetched = BTreeMap::new();
        for term in settings.into_iter().chain([self.mask, self.resistance]).chain(ground) {
            if let Term::Field(port) = term {
                let buffer = gpu.field(port);
                fetched.insert(port, gpu.download_field(&buffer)?);
            }
        }
        let fields = Fields(&|port| &fetched[&port]);
        self.give(cx, fields, |site| erode(site, fields, gpu))
    }

    fn give(
        &self,
        cx: &Context,
        fields: Fields,
        erode: impl FnOnce(&Site) -> Result<Eroded, Problem>,
    ) -> Result<(), Problem> {
        let soils: Cow<Soils>;
        let (ground, soils) = match self.input {
            Either::First(handle) => {
                soils = cx.object(handle).within(cx.grid);
                (&soils.height, Some(&*soils))
            }
            Either::Second(port) => (fields.0(port), None),
        };
        let (mask, resistance) = (fields.amount(self.mask), fields.amount(self.resistance));
        let site = Site { ground, soils, mask, resistance, edges: self.edges };
        let mut eroded = erode(&site)?;
        if let Some(rock) = self.rock {
            bedded::respect(cx.object(rock), &site, &mut eroded);
        }
        if cx.wants("wear") {
            cx.put("wear", eroded.wear(ground));
        }
        if cx.wants("deposits") {
            cx.put("deposits", eroded.deposits(ground));
        }
        if let Some(flow) = eroded.flow {
            cx.put("flow", flow);
        }
        if let Some(soils) = eroded.soils {
            cx.put("soils", soils);
        }
        cx.put("height", eroded.height);
        Ok(())
    }
}
