//! Nodes that join one recipe's registry, and how their defaults follow editions.

use std::path::Path;
use std::sync::Arc;

use crate::check::{self, Overrides};
use crate::declare::Family;
use crate::declare::prelude::*;
use crate::{BuildOptions, Compiled, Recipe};

node! {
    Lift = lift(ground: FieldOf<Length>, by: Length = "1m" => edition 2: "2m") -> FieldOf<Length>;
    .kernel()
}

impl Kernel for Lift {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(0)
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(1.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let ground = cx.field(self.ground);
        cx.give(Field::from_fn(cx.grid, |column, row| ground.at(column, row) + self.by as f32))
    }
}

node! {
    LiftTwice = lift_twice(ground: FieldOf<Length> = "lift(0m) * 100") -> FieldOf<Length>;
    .formula("lift(lift(ground))")
}

const LIFTS: Family =
    Family { name: "lifts", title: "Lifts", nodes: &[Lift::declaration, LiftTwice::declaration] };

/// The report `r` of a recipe that can call [`LIFTS`], and import `library.terrain`.
fn report(recipe: &str, library: &str) -> serde_json::Value {
    let texts = [("a.terrain", recipe), ("library.terrain", library)];
    let texts = texts.map(|(path, text)| (path.into(), text.to_owned())).into();
    let mut loaded = check::load(Path::new("a.terrain"), &texts);
    Arc::make_mut(&mut loaded.registry).extend(LIFTS).unwrap();
    let checked = check::check(&loaded, &Overrides { resolution: Some(3), ..Overrides::default() });
    assert_eq!(checked.problems, []);
    let mut compiled: Compiled = Recipe::from_text("a.terrain", "").compile().unwrap();
    compiled.program = checked.program;
    compiled.build(&BuildOptions::new()).unwrap().reports["r"].clone()
}

#[test]
fn a_loaded_recipe_can_be_given_more_nodes_and_no_other_recipe_sees_them() {
    let recipe = "report(\"r\", mean(lift(5m, by: 3m)))";
    assert_eq!(report(recipe, ""), 8.0);
    assert!(Recipe::from_text("a.terrain", recipe).compile().is_err());
    assert_eq!(report(&format!("{recipe}\nfn lift(a, by) {{ a - by }}"), ""), 2.0);

    let mut registry = crate::declare::Registry::clone(crate::nodes::built_in());
    registry.extend(LIFTS).unwrap();
    assert_eq!(registry.extend(LIFTS).unwrap_err().message, "two nodes are called `lift`");
}

#[test]
fn a_call_takes_the_defaults_of_the_file_that_spells_it_through_formulas_and_defaults() {
    for (own, other) in [(1, 1), (1, 2), (2, 1), (2, 2)] {
        let library = format!(
            "edition {other}\nlet bound = lift(0m)\nfn call(a, b = lift(0m)) {{ lift_twice(a + b) }}"
        );
        let recipe = format!(
            "edition {own}\nimport \"library.terrain\"
            report(\"r\", [mean(field) for field in [lift_twice(), bound, call(lift(0m) * 100)]])"
        );
        let expected = [102 * own, other, 100 * own + 3 * other].map(f64::from);
        assert_eq!(report(&recipe, &library), serde_json::json!(expected), "{own} imports {other}");
    }
}
