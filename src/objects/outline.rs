//! Inputs computed a second time, on a grid that does not depend on the terrain's.
//!
//! Where rivers part hangs on the last bit of the heights. A node that routes over such an outline
//! has the same valleys at every resolution.

use crate::declare::Composer;
use crate::value::{Term, Value};

/// `value`, with all that it depends on at `resolution`.
pub fn outline(cx: &mut Composer, value: &Value, resolution: usize) -> Value {
    let mut moved = |port| cx.host.at_resolution(port, resolution);
    match value {
        Value::Object(object, port) => Value::Object(object, moved(*port)),
        _ => value.map_terms(&mut |term| match term {
            Term::Field(port) => Term::Field(moved(port)),
            Term::Scalar(port) => Term::Scalar(moved(port)),
            Term::Const(_) => term,
        }),
    }
}
