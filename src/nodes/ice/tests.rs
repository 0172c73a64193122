use crate::data::Field;
use crate::numerics::math::ln;
use crate::testing::fields;

/// A V-shaped valley that runs west, from 1,500 m at its head.
fn glaciated(resolution: usize, arguments: &str) -> [Field; 4] {
    let recipe = format!(
        "terrain {{ extent: [12km, 4km], resolution: {resolution} }}
        let ground = 300m + x() * 0.1 + abs(y() - 2km) * 0.45
        let worn = erode_glacial(ground, cirque_size: 800m, {arguments})"
    );
    fields(&recipe, ["ground", "worn.height", "worn.ice", "worn.moraines"])
}

#[test]
fn a_trough_is_a_u_where_the_river_left_a_v() {
    let [before, after, ice, _] = glaciated(301, "snow_line: 1200m");
    // The exponent b of a section |y|^b, between 200 m and 400 m from the axis, as a mean along it.
    let exponent = |ground: &Field| {
        let rise = |rows: usize| {
            (60..140)
                .map(|column| {
                    ground.at(column, 50 - rows) + ground.at(column, 50 + rows)
                        - 2.0 * ground.at(column, 50)
                })
                .sum::<f32>()
        };
        ln(rise(10) / rise(5)) / ln(2.0)
    };
    assert!((exponent(&before) - 1.0).abs() < 0.01);
    assert!((1.5..2.2).contains(&exponent(&after)), "{}", exponent(&after));
    assert!(ice.at(100, 50) > 100.0 && ice.at(100, 2) == 0.0);
}

#[test]
fn moraines_lie_below_the_snow_line() {
    let [_, height, _, moraines] = glaciated(151, "snow_line: 1600m");
    assert!(moraines.range()[1] > 5.0);
    assert!(
        moraines
            .values
            .iter()
            .zip(&height.values)
            .all(|(till, z)| *till == 0.0 || z - till < 1600.0)
    );
}

#[test]
fn no_ice_no_strength_or_no_mask_leaves_the_ground_alone() {
    for arguments in ["snow_line: 9km", "strength: 0", "mask: 0"] {
        let [before, after, ice, _] = glaciated(61, arguments);
        assert!(before == after && ice.range() == [0.0; 2], "{arguments}");
    }
}

#[test]
fn every_resolution_has_the_same_forms() {
    let [coarse, fine] = [76, 301].map(|resolution| glaciated(resolution, "seed: 1")[1].clone());
    let width = coarse.width();
    assert!(
        (0..coarse.values.len())
            .all(|i| (coarse.values[i] - fine.at(i % width * 4, i / width * 4)).abs() < 0.01)
    );
}
