//! The choice of instruction set, made at run time.

use fearless_simd::Level;

/// The widest instruction set that kernels may use. Results do not depend on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum SimdLevel {
    /// What every processor of the architecture has: SSE2 or NEON.
    Baseline,
    /// At most AVX2.
    Avx2,
    /// The best that the processor has.
    #[default]
    Avx512,
}

impl SimdLevel {
    /// The cap named by `RELEVO_SIMD`, or none.
    pub(crate) fn from_environment() -> Result<Self, String> {
        let name = std::env::var_os("RELEVO_SIMD").unwrap_or_default();
        match name.to_string_lossy().to_ascii_lowercase().as_str() {
            "baseline" => Ok(Self::Baseline),
            "avx2" => Ok(Self::Avx2),
            "avx512" | "" => Ok(Self::Avx512),
            other => Err(format!("RELEVO_SIMD is `{other}`; use `baseline`, `avx2` or `avx512`")),
        }
    }

    /// The best level of this processor within the cap.
    pub(crate) fn detect(self) -> Level {
        let best = Level::new();
        match self {
            Self::Baseline => Level::baseline(),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => best.as_avx2().map_or(Level::baseline(), Level::Avx2),
            _ => best,
        }
    }
}

/// `dispatch!(level, simd => body)` compiles `body` for AVX-512, AVX2 and the baseline, and runs
/// the version for `level`. Whatever `body` calls must be `#[inline(always)]` to benefit, and a
/// rayon loop belongs outside it.
///
/// Unlike `fearless_simd::dispatch!` it has no SSE4.2 copy, which would add a third to the time
/// that kernels take to compile.
macro_rules! dispatch {
    ($level:expr, $simd:pat => $body:expr) => {{
        #[cfg(target_arch = "x86_64")]
        {
            use fearless_simd::Level;
            match $level {
                Level::Avx512(token) => $crate::numerics::dispatch!(@with token, $simd => $body),
                Level::Avx2(token) => $crate::numerics::dispatch!(@with token, $simd => $body),
                level => {
                    let token = level.as_sse2().expect("every x86-64 processor has SSE2");
                    $crate::numerics::dispatch!(@with token, $simd => $body)
                }
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        {
            fearless_simd::dispatch!($level, $simd => $body)
        }
    }};
    (@with $token:ident, $simd:pat => $body:expr) => {{
        let $simd = $token;
        fearless_simd::Simd::vectorize($token, #[inline(always)] || $body)
    }};
}

/// [`dispatch!`] for branch-free scalar loops, which the compiler vectorises without changing
/// a bit of their results.
macro_rules! vectorized {
    ($level:expr, $body:expr) => {
        $crate::numerics::dispatch!($level, _ => $body)
    };
}

pub(crate) use {dispatch, vectorized};
