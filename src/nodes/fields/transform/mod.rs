//! Moves, turns and scales a field, by computing it again in the moved frame wherever that can be done.

mod resample;
mod shapes;

use std::collections::{BTreeMap, BTreeSet};

pub use resample::ResampleMoved;
pub use shapes::{MovePaths, MovePoints};

use super::curve::Curve;
use super::noise::FractalNoise;
use super::plane::Plane;
use crate::data::{Paths, Points};
use crate::declare::Op;
use crate::declare::prelude::*;
use crate::value::Primitive;

node! {
    /// Scales a field, then turns it, both around `about`, and then moves it. Heights are not scaled.
    ///
    /// What is computed from position (noise, `x()`, the standard library's shapes) is computed in
    /// the moved frame, exactly and with no border. Measurements inside it, as in `normalize`, keep
    /// their unmoved values. Anything else, such as a file or an erosion, is resampled, and its edge
    /// values are held beyond a map that does not wrap. Paths and points move too; the soils of a record are left out.
    Transform = transform(
        /// A field, a colour, paths, points, or a node's record of results.
        field: Either<Value, FieldOf<T>>,
        /// How far it moves east and north.
        by: [Length; 2] = "[0m, 0m]",
        /// Anticlockwise, seen from above.
        angle: Angle = "0deg",
        /// How many times as wide it gets; or that for x and for y. A negative one mirrors it.
        scale: Either<Number, [Number; 2]> = "1" where "-1000000..1000000",
        /// The place that scaling and turning leave where it is.
        about: [Length; 2] = "center()",
    ) -> Either<FieldOf<T>, Value>;
    .example("transform(ground + x() / 9, by: [1km, 0m], angle: 30deg, scale: [2, 0.5])").composed()
}

/// For the old x and y of a sample: the factors of its new x and y, and a constant.
type Frame = [[f64; 3]; 2];

const UNMOVED: Frame = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
const LEAST_SCALE: f64 = 1e-6;

/// The cosine and the sine, exact at quarter turns.
pub(super) fn direction(degrees: f64) -> [f64; 2] {
    [Primitive::Cos, Primitive::Sin].map(|wave| wave.on_scalars([degrees, 0.0, 0.0]))
}

impl Compose for Transform {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let value = movable(cx)?;
        let scale = match self.scale {
            Either::First(both) => [both; 2],
            Either::Second(each) => each,
        };
        if scale.iter().any(|factor| factor.abs() < LEAST_SCALE) {
            return Err(Problem::error("`scale` is zero, or too near it").at(cx.span("scale")));
        }
        let [cos, sin] = direction(self.angle);
        let frame = [0, 1].map(|axis| {
            let [east, north] = [[cos, sin], [-sin, cos]][axis].map(|part| part / scale[axis]);
            let turned = |[x, y]: [f64; 2]| east * x + north * y;
            [east, north, (self.about[axis] - turned(self.about)) - turned(self.by)]
        });
        if frame == UNMOVED {
            return Ok(value);
        }
        let mut mover = Mover { frame, moved: BTreeMap::new() };
        for port in fields_to_move(&value, cx) {
            let moved = mover.recomputed(port, cx).unwrap_or_else(|| mover.resampled(port, cx));
            mover.moved.insert(port, moved);
        }
        let forward = [[cos, -sin], [sin, cos]].map(|[x, y]| [x * scale[0], y * scale[1]]);
        let onward = Value::list([0, 1].map(|axis| {
            let [x, y] = forward[axis];
            numbers([
                x,
                y,
                self.about[axis] - (x * self.about[0] + y * self.about[1]) + self.by[axis],
            ])
        }));
        Ok(value.map_leaves(&mut |leaf| {
            let arguments = [("shape", leaf.clone()), ("frame", onward.clone())];
            match leaf {
                Value::Object(object, _) if object.name == Paths::NAME => {
                    cx.call::<MovePaths>(arguments)
                }
                Value::Object(..) => cx.call::<MovePoints>(arguments),
                _ => leaf.map_terms(&mut |term| mover.of(term)),
            }
        }))
    }
}

/// The argument `field`, without those members of a record that cannot be moved.
fn movable(cx: &Composer) -> Result<Value, Problem> {
    let can_move = |value: &Value| {
        value.all(&mut |part| match part {
            Value::Object(object, _) => [Paths::NAME, Points::NAME].contains(&object.name),
            Value::Record(record) => record.settings_of.is_none(),
            _ => matches!(part, Value::Number(..) | Value::Color(_) | Value::List(_)),
        })
    };
    match cx.argument("field") {
        Value::Record(record)
            if record.settings_of.is_none()
                && record.members.first().is_some_and(|first| can_move(&first.1)) =>
        {
            Ok(Value::record(record.members.iter().filter(|member| can_move(&member.1)).cloned()))
        }
        value if can_move(&value) && !matches!(value, Value::List(_)) => Ok(value),
        value => {
            let message =
                format!("`transform` takes a field, paths or points, found `{}`", value.ty());
            Err(Problem::error(message).at(cx.span("field")))
        }
    }
}

/// The fields in `value`, and those that they are computed from sample by sample. Inputs come first.
fn fields_to_move(value: &Value, cx: &Composer) -> BTreeSet<Port> {
    let (mut found, mut waiting) = (BTreeSet::new(), Vec::new());
    value.map_terms(&mut |term| {
        waiting.push(term);
        term
    });
    while let Some(term) = waiting.pop() {
        let Term::Field(port) = term else { continue };
        if !found.insert(port) {
            continue;
        }
        let op = cx.host.graph().op(port);
        if let Op::Primitive { operands, .. } = op {
            waiting.extend(operands);
        }
        let warp = op.call_of::<FractalNoise>().and_then(|noise| noise.warp).into_iter().flatten();
        waiting.extend(warp.chain(op.call_of::<Curve>().map(|curve| curve.field)).map(Term::Field));
    }
    found
}

fn numbers(values: impl IntoIterator<Item = f64>) -> Value {
    Value::list(values.into_iter().map(|value| Value::constant(Kind::NUMBER, value)))
}

/// The term of a node's only result. There is none after an error, which has been reported.
fn term_of(value: Value) -> Term {
    if let Value::Number(_, term) = value { term } else { Term::Const(0.0) }
}

fn plane(terms: [f64; 3], cx: &mut Composer) -> Term {
    term_of(cx.call::<Plane>([("terms", numbers(terms))]))
}

struct Mover {
    frame: Frame,
    moved: BTreeMap<Port, Term>,
}

impl Mover {
    /// Scalars are measurements, and stay as they are.
    fn of(&self, term: Term) -> Term {
        if let Term::Field(port) = term { self.moved[&port] } else { term }
    }

    fn recomputed(&self, port: Port, cx: &mut Composer) -> Option<Term> {
        let (op, [old_x, old_y]) = (cx.host.graph().op(port).clone(), self.frame);
        Some(match &op {
            Op::Primitive { primitive: Primitive::X, .. } => plane(old_x, cx),
            Op::Primitive { primitive: Primitive::Y, .. } => plane(old_y, cx),
            Op::Primitive { primitive, operands } => {
                let operands: Vec<_> = operands.iter().map(|&term| self.of(term)).collect();
                cx.apply(*primitive, &operands)
            }
            _ if let Some(Plane { terms: [east, north, offset] }) = op.call_of() => {
                let [x, y, constant] = [0, 1, 2].map(|nth| east * old_x[nth] + north * old_y[nth]);
                plane([x, y, constant + offset], cx)
            }
            _ if let Some(noise) = op.call_of() => self.noise(&noise, &op, cx),
            Op::Call { declaration, arguments } => {
                op.call_of::<Curve>()?;
                let moved =
                    arguments.iter().map(|value| value.map_terms(&mut |term| self.of(term)));
                let names = declaration.params.iter().map(|param| param.name);
                term_of(cx.host.call(declaration, names.zip(moved).collect()))
            }
        })
    }

    /// Moving and scaling stay on the noise's fast, aligned path. A turn joins its warp.
    fn noise(&self, noise: &FractalNoise, op: &Op, cx: &mut Composer) -> Term {
        let warp = [0, 1].map(|axis| {
            let own = noise.warp.map_or(Term::Const(0.0), |warp| self.of(Term::Field(warp[axis])));
            let mut across = [0.0; 3];
            across[1 - axis] = noise.scale[axis] * self.frame[axis][1 - axis];
            let turn = if across == [0.0; 3] { Term::Const(0.0) } else { plane(across, cx) };
            cx.apply(Primitive::Add, &[own, turn])
        });
        let warp = match warp.iter().any(|term| term.is_field()) {
            true => Value::list(warp.map(|term| Value::Number(Kind::LENGTH, term))),
            false => Value::Absent,
        };
        let scale = [0, 1].map(|axis| noise.scale[axis] * self.frame[axis][axis]);
        let shift = [0, 1].map(|axis| noise.scale[axis] * self.frame[axis][2] + noise.shift[axis]);
        let names = FractalNoise::declaration().params.iter().map(|param| param.name);
        let arguments = names.zip(op.arguments()).map(|(name, unmoved)| match name {
            "scale" => (name, numbers(scale)),
            "shift" => (name, numbers(shift)),
            "warp" => (name, warp.clone()),
            _ => (name, unmoved.clone()),
        });
        term_of(cx.call::<FractalNoise>(arguments))
    }

    fn resampled(&self, port: Port, cx: &mut Composer) -> Term {
        let field = Value::Number(Kind::NUMBER, Term::Field(port));
        let frame = Value::list(self.frame.map(numbers));
        term_of(cx.call::<ResampleMoved>([("field", field), ("frame", frame)]))
    }
}
