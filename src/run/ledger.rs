//! Holds a running build to `--max-memory`, in what no plan can know: how many plants grow, or how
//! many triangles the ground needs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::diag::{Problem, byte_size};

/// The program itself takes about this much. A lower limit only steers the plan.
const LEAST_LIMIT: u64 = 16 << 20;

pub struct Ledger {
    limit: u64,
    used: AtomicU64,
}

/// A share of the limit, which is given back when it is dropped.
pub struct Claim<'a> {
    ledger: &'a Ledger,
    bytes: AtomicU64,
}

impl Ledger {
    pub fn new(limit: u64) -> Self {
        Self { limit, used: AtomicU64::new(0) }
    }

    /// Counts some bytes until the build ends.
    pub fn spend(&self, bytes: u64) -> Result<(), Problem> {
        let total = self.used.fetch_add(bytes, Relaxed).saturating_add(bytes);
        if total <= self.limit.max(LEAST_LIMIT) {
            return Ok(());
        }
        let allowed = byte_size(self.limit);
        Err(Problem::error(format!(
            "this build needs more memory than the `--max-memory` limit of {allowed}"
        ))
        .hint("ask for fewer plants, triangles, pixels or files, or raise `--max-memory`"))
    }

    pub fn empty_claim(&self) -> Claim<'_> {
        Claim { ledger: self, bytes: AtomicU64::new(0) }
    }

    pub fn claim(&self, bytes: u64) -> Result<Claim<'_>, Problem> {
        let claim = self.empty_claim();
        claim.raise_to(bytes).map(|()| claim)
    }
}

impl Claim<'_> {
    pub fn raise_to(&self, bytes: u64) -> Result<(), Problem> {
        // No real size is larger, and many such still add up without wrapping round.
        let bytes = bytes.min(1 << 52);
        match bytes.saturating_sub(self.bytes.fetch_max(bytes, Relaxed)) {
            0 => Ok(()),
            more => self.ledger.spend(more),
        }
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.ledger.used.fetch_sub(*self.bytes.get_mut(), Relaxed);
    }
}

/// Makes the allocator give large blocks back to the system when they are freed. By default glibc
/// keeps them for each thread: graphs/alpine.terrain peaks at 149 MB, against 105 MB with this, which
/// costs it 7% more time. It holds for the whole process.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub fn return_freed_blocks() {
    const LARGE_BLOCK: i32 = 256 << 10;
    // SAFETY: the call takes no pointer, and sets a threshold under the allocator's own lock.
    unsafe { libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BLOCK) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn return_freed_blocks() {}
