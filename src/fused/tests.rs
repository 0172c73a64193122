//! The tape against definitions in double precision that share no code with it.

use crate::testing::fields;

#[test]
fn every_operation_on_fields_agrees_with_its_definition() {
    type Definition = fn(f64, f64) -> f64;
    let table: [(&str, Definition); 22] = [
        ("a + b", |a, b| a + b),
        ("3 - a - b", |a, b| 3.0 - a - b),
        ("a * b * 7", |a, b| a * b * 7.0),
        ("a / b + 2 / b", |a, b| (a + 2.0) / b),
        ("-abs(a)", |a, _| -a.abs()),
        ("floor(a) + round(b)", |a, b| a.floor() + b.round()),
        ("sqrt(b)", |_, b| b.sqrt()),
        ("sin(a * 1rad)", |a, _| libm::sin(a)),
        ("cos(a * 1rad)", |a, _| libm::cos(a)),
        ("exp(a)", |a, _| libm::exp(a)),
        ("ln(b)", |_, b| libm::log(b)),
        ("pow(b, a)", |a, b| libm::pow(b, a)),
        ("pow(a, 3) + pow(a, 5)", |a, _| libm::pow(a, 3.0) + libm::pow(a, 5.0)),
        ("atan2(a, b - 1) / 1rad", |a, b| libm::atan2(a, b - 1.0)),
        ("min(a, b) + 2 * max(a, b, 1)", |a, b| a.min(b) + 2.0 * a.max(b).max(1.0)),
        ("(a < b) + 2 * (a <= b)", |a, b| f64::from(a < b) + 2.0 * f64::from(a <= b)),
        ("(a > b) + 2 * (a >= b)", |a, b| f64::from(a > b) + 2.0 * f64::from(a >= b)),
        ("(a == b) + 2 * (a != b)", |a, b| if a == b { 1.0 } else { 2.0 }),
        ("not a > 0 or a > 1 and b > 1", |a, b| f64::from(a <= 0.0 || a > 1.0 && b > 1.0)),
        ("if a > 0 { sqrt(a) } else { b }", |a, b| if a > 0.0 { a.sqrt() } else { b }),
        ("mod(a, b)", |a, b| a.rem_euclid(b)),
        ("sum([a * i + b for i in 1..40])", |a, b| 820.0 * a + 40.0 * b),
    ];
    // Both operands are exact, and cross zero and each other. A row is wider than one strip.
    let operands = "terrain { extent: [1024m, 8m], resolution: 1025 }
        let a = x() / 128m - 4
        let b = y() / 4m + 0.25";
    for (expression, definition) in table {
        let [result] = fields(&format!("{operands}\nlet result = {expression}"), ["result"]);
        for (index, &found) in result.values.iter().enumerate() {
            let [a, b] =
                [(index % 1025) as f64 / 128.0 - 4.0, (8 - index / 1025) as f64 / 4.0 + 0.25];
            let exact = definition(a, b);
            let is_near = (f64::from(found) - exact).abs() <= 4e-6 * exact.abs().max(1.0);
            assert!(is_near, "`{expression}` of {a} and {b} is {found}, not {exact}");
        }
    }
}
