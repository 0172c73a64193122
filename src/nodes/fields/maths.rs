//! Functions of numbers, which work on scalars and fields alike.

use crate::declare::prelude::*;
use crate::value::Primitive;

/// Makes each node the primitive of its name, applied to its arguments.
macro_rules! primitives {
    ($($Node:ident($($operand:ident),+)),+) => {$(
        impl Compose for $Node {
            fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
                cx.result_of(Primitive::$Node, &[$(self.$operand),+])
            }
        }
    )+};
}

primitives!(
    Abs(value),
    Min(a, b),
    Max(a, b),
    Exp(value),
    Ln(value),
    Sin(angle),
    Cos(angle),
    Atan2(y, x)
);

node! {
    /// A value without its sign.
    Abs = abs(
        /// Any measure.
        value: Varying<T>,
    ) -> Varying<T>;
    .example("abs(noise())").composed()
}

node! {
    /// The least of two values or more, or of a list: `min(a, b, c)`, `min(list)`.
    Min = min(
        /// One value.
        a: Varying<T>,
        /// The other, in the same unit.
        b: Varying<T>,
    ) -> Varying<T>;
    .example("min(ground, 500m)").many().composed()
}

node! {
    /// The greatest of two values or more, or of a list: `max(a, b, c)`, `max(list)`.
    Max = max(
        /// One value.
        a: Varying<T>,
        /// The other, in the same unit.
        b: Varying<T>,
    ) -> Varying<T>;
    .example("max(ground, 500m)").many().composed()
}

node! {
    /// The whole number at or below a value.
    Floor = floor(
        /// A plain number: divide a length by a step first.
        value: Varying<Number>,
    ) -> Varying<Count>;
    .example("floor(ground / 100m) * 100m").gpu(Tolerance::Rms(1e-2)).composed()
}

impl Compose for Floor {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        cx.result_of(Primitive::Floor, &[self.value])
    }
}

node! {
    /// The nearest whole number. Halves go up.
    Round = round(
        /// A plain number: divide a length by a step first.
        value: Varying<Number>,
    ) -> Varying<Count>;
    .example("round(ground / 100m) * 100m").gpu(Tolerance::Rms(1e-2)).formula("floor(value + 0.5)")
}

node! {
    /// What is left of `a` after taking out whole `b`s. It lies from zero up to `b`, whatever the sign of `a`.
    Mod = r#mod(
        /// Any measure.
        a: Varying<T>,
        /// Not zero, and in the same unit.
        b: Varying<T>,
    ) -> Varying<T>;
    // Rounding can carry the rest just past either end.
    .example("mod(x() + y(), 900m)").gpu(Tolerance::Rms(5e-2)).formula("
        let rest = a - b * floor(a / b)
        if rest / b < 0 or rest / b >= 1 { rest - rest } else { rest }
    ")
}

node! {
    /// A value raised to a power.
    ///
    /// Units are raised too, so a base that has one needs a constant exponent that keeps them whole.
    Pow = pow(
        /// May be negative only if the exponent is whole.
        base: Varying<T>,
        /// The power.
        exponent: Varying<Number> = "2",
    ) -> Varying<U>;
    .example("pow(noise() * 0.5 + 0.5, 2.5)").composed()
}

impl Compose for Pow {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let kind = raised(cx.argument("base"), self.exponent.constant())?;
        cx.measured(kind, Primitive::Pow, &[self.base, self.exponent])
    }
}

node! {
    /// The square root. That of an area is a length.
    Sqrt = sqrt(
        /// Not negative.
        value: Varying<T>,
    ) -> Varying<U>;
    .example("sqrt(ground * 1km)").composed()
}

impl Compose for Sqrt {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let kind = raised(cx.argument("value"), Some(0.5))?;
        cx.measured(kind, Primitive::Sqrt, &[self.value])
    }
}

/// What a power of `base` measures.
fn raised(base: Value, exponent: Option<f64>) -> Result<Kind, Problem> {
    let Some(kind) = base.ty().kind().filter(|kind| kind.has_unit()) else {
        return Ok(Kind::NUMBER);
    };
    exponent
        .and_then(|exponent| Kind::with_powers(kind.powers().map(|power| power * exponent)))
        .ok_or_else(|| {
            let hint = format!("take the unit out first, as in `... / 1000{}`", kind.suffix());
            Problem::error(format!("this power of `{kind}` has no unit")).hint(hint)
        })
}

node! {
    /// e to the power of a value.
    Exp = exp(
        /// The power.
        value: Varying<Number>,
    ) -> Varying<Number>;
    .example("exp(-pow(distance(center()) / 1km, 2))").composed()
}

node! {
    /// The natural logarithm.
    Ln = ln(
        /// Above zero.
        value: Varying<Number>,
    ) -> Varying<Number>;
    .example("ln(1 + ground / 100m)").composed()
}

node! {
    /// The sine.
    Sin = sin(
        /// An angle: multiply a plain number by `360deg` or `1rad`.
        angle: Varying<Angle>,
    ) -> Varying<Number>;
    .example("sin(x() / 900m * 360deg)").composed()
}

node! {
    /// The cosine.
    Cos = cos(
        /// An angle: multiply a plain number by `360deg` or `1rad`.
        angle: Varying<Angle>,
    ) -> Varying<Number>;
    .example("cos(distance(center()) / 700m * 360deg)").composed()
}

node! {
    /// The tangent: a slope's rise over its run.
    Tan = tan(
        /// Not a right angle.
        angle: Varying<Angle>,
    ) -> Varying<Number>;
    .example("distance(center()) * tan(30deg)").formula("sin(angle) / cos(angle)")
}

node! {
    /// The direction of a vector, anticlockwise from east, in -180deg..180deg.
    Atan2 = atan2(
        /// Its part northwards.
        y: Varying<T>,
        /// Its part eastwards.
        x: Varying<T>,
    ) -> Varying<Angle>;
    .example("atan2(y() - 1km, x() + 1km)").composed()
}
