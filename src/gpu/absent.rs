//! The driver's types without the feature `gpu`. No device can be opened, so none of these can
//! exist, and no other code needs to know about the feature.

use std::convert::Infallible;
use std::ops::Range;
use std::sync::Arc;

use super::{Adapter, Dispatch, GpuUsage};
use crate::data::{Cancel, Grid};
use crate::diag::Problem;

pub struct Device {
    pub adapter: Adapter,
    never: Infallible,
}

impl Device {
    pub fn shared() -> Result<Arc<Self>, Problem> {
        Self::open().map(Arc::new)
    }

    pub fn open() -> Result<Self, Problem> {
        Err(Problem::error("this relevo was built without GPU support")
            .hint("use `--backend cpu`, or build it with the cargo feature `gpu`"))
    }

    #[cfg(test)]
    pub fn lose(&self) {
        match self.never {}
    }
}

#[derive(Clone)]
pub struct Buffer(Infallible);

impl Buffer {
    pub fn words(&self) -> usize {
        match self.0 {}
    }
}

pub struct Session {
    pub device: Arc<Device>,
    pub usage: GpuUsage,
    pub not_finite: Buffer,
}

impl Session {
    pub fn new(device: Arc<Device>, _: Cancel) -> Self {
        match device.never {}
    }

    pub fn buffer(&mut self, _: usize) -> Buffer {
        match self.device.never {}
    }

    pub fn zeros(&mut self, _: usize) -> Buffer {
        match self.device.never {}
    }

    pub fn copy(&mut self, _: &Buffer, _: Range<usize>, _: &Buffer, _: usize) {
        match self.device.never {}
    }

    pub fn upload(&mut self, _: &[u32]) -> Buffer {
        match self.device.never {}
    }

    pub fn read(&mut self, _: &Buffer, _: usize, _: &mut [u32]) -> Result<(), Problem> {
        match self.device.never {}
    }

    pub fn dispatch(&mut self, _: &Grid, _: &Dispatch) -> Result<(), Problem> {
        match self.device.never {}
    }
}
