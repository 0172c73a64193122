//! What loops work with: sums, lengths and random constants.

use crate::declare::prelude::*;
use crate::numerics::random::unit;
use crate::value::Primitive;

node! {
    /// The sum of a list of numbers or fields, added from the left.
    Sum = sum(
        /// All in one unit.
        values: Vec<Varying<T>>,
        /// What they are added to. Give it, as `0m`, if the list may be empty: that sum has no unit otherwise.
        start: Option<Varying<T>>,
    ) -> Varying<T>;
    .example("sum([max(400m - distance([i * 1km, 1500m]), 0m) * i for i in 1..3])").composed()
}

impl Compose for Sum {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let Some((&last, earlier)) = self.values.split_last() else {
            return Ok(self
                .start
                .map_or(Value::constant(Kind::Int, 0.0), |_| cx.argument("start")));
        };
        let add = |total, &next| cx.apply(Primitive::Add, &[total, next]);
        let total = earlier.iter().fold(self.start.unwrap_or(Term::Const(0.0)), add);
        cx.result_of(Primitive::Add, &[total, last])
    }
}

node! {
    /// The number of items in a list.
    Len = len(
        /// Of anything. Points and paths have a `.count` instead.
        list: Vec<Value>,
    ) -> Count;
    .example("let layers = [ground, blur(ground, 400m)]
        sum(layers) / len(layers)").composed()
}

impl Compose for Len {
    fn compose(&self, _: &mut Composer) -> Result<Value, Problem> {
        Ok(Value::constant(Kind::Int, self.list.len() as f64))
    }
}

node! {
    /// One random value, evenly from `low` up to `high`.
    ///
    /// It depends on the terrain's seed and its own. Calls with the same `seed` fall at the same
    /// share of their ranges, so give each its own. For a whole number, take `floor` of it.
    Random = random(
        /// The least that it can be.
        low: Late<T> = "0",
        /// What it stays below.
        high: Late<T> = "1",
        /// Picks another value.
        seed: Seed = "0",
    ) -> T;
    .example("distance([random(0km, 4km, seed: 1), random(0km, 3km, seed: 2)])").stream("random").composed()
}

impl Compose for Random {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let share = unit(cx.declaration.seed(cx.terrain()?, self.seed));
        let share = Value::constant(Kind::NUMBER, share.into());
        Ok(cx.evaluate("low + (high - low) * share", &[("share", share)]))
    }
}
