//! The operations that all arithmetic comes down to, each defined once per precision.

use crate::numerics::math;

/// Truth is 1 or 0. Angles are degrees.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Primitive {
    /// The field of metres east of the origin.
    X,
    /// The field of metres north of the origin.
    Y,
    /// A scalar as a field.
    Spread,
    Abs,
    Floor,
    Sqrt,
    Sin,
    Cos,
    Exp,
    Ln,
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    Pow,
    Atan2,
    Less,
    LessOrEqual,
    Equal,
    /// The second operand where the first is true, else the third.
    Select,
}

impl Primitive {
    /// On scalars, which are `f64`. The position comes from the grid instead.
    pub fn on_scalars(self, [a, b, c]: [f64; 3]) -> f64 {
        // Whole quarter turns are exact, as they are on fields.
        let sine = |degrees: f64| match degrees.rem_euclid(360.0) {
            0.0 | 180.0 => 0.0,
            degrees => libm::sin(degrees.to_radians()),
        };
        match self {
            Self::X | Self::Y | Self::Spread => a,
            Self::Abs => a.abs(),
            Self::Floor => a.floor(),
            Self::Sqrt => a.sqrt(),
            Self::Sin => sine(a),
            Self::Cos => sine(a + 90.0),
            Self::Exp => libm::exp(a),
            Self::Ln => libm::log(a),
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Min => {
                if a < b {
                    a
                } else {
                    b
                }
            }
            Self::Max => {
                if a > b {
                    a
                } else {
                    b
                }
            }
            Self::Pow => libm::pow(a, b),
            Self::Atan2 => libm::atan2(a + 0.0, b + 0.0).to_degrees(),
            Self::Less => f64::from(a < b),
            Self::LessOrEqual => f64::from(a <= b),
            Self::Equal => f64::from(a == b),
            Self::Select => {
                if a != 0.0 {
                    b
                } else {
                    c
                }
            }
        }
    }

    /// On one sample of each field. With `self` a constant this inlines to a few instructions.
    #[inline(always)]
    pub fn on_samples(self, [a, b, c]: [f32; 3]) -> f32 {
        let truth = |holds: bool| if holds { 1.0 } else { 0.0 };
        match self {
            Self::X | Self::Y | Self::Spread => a,
            Self::Abs => a.abs(),
            Self::Floor => a.floor(),
            Self::Sqrt => a.sqrt(),
            Self::Sin => math::sin(a),
            Self::Cos => math::cos(a),
            Self::Exp => math::exp(a),
            Self::Ln => math::ln(a),
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Min => math::min(a, b),
            Self::Max => math::max(a, b),
            Self::Pow => math::pow(a, b),
            Self::Atan2 => math::atan2(a, b),
            Self::Less => truth(a < b),
            Self::LessOrEqual => truth(a <= b),
            Self::Equal => truth(a == b),
            Self::Select => {
                if a != 0.0 {
                    b
                } else {
                    c
                }
            }
        }
    }

    /// Why finite operands can give a result that is not, and what to do about it.
    pub fn failure(self, [a, b, _]: [f64; 3]) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Divide if b == 0.0 => {
                ("it divides by zero", Some("keep the divisor from zero with `max` or `if`"))
            }
            Self::Sqrt => {
                ("it takes the root of a negative number", Some("take the root of `max(value, 0)`"))
            }
            Self::Ln => ("it takes the logarithm of a number that is not positive", None),
            Self::Pow if a < 0.0 && b.fract() != 0.0 => (
                "it raises a negative number to a fractional power",
                Some("raise `max(value, 0)` or `abs(value)`"),
            ),
            Self::Pow if a == 0.0 => ("it raises zero to a negative power", None),
            _ => ("the result is too large", None),
        }
    }

    /// Rough nanoseconds per sample on one core.
    pub fn cost(self) -> f64 {
        match self {
            Self::Sin | Self::Cos | Self::Exp | Self::Ln | Self::Atan2 => 0.5,
            Self::Pow => 1.0,
            Self::Divide | Self::Sqrt => 0.2,
            _ => 0.05,
        }
    }
}
