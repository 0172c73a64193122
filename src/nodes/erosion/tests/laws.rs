//! Conservation, masks and awkward ground.

use super::*;
use crate::declare::common::Edges;

#[test]
fn closed_edges_conserve_mass() {
    let ground = mountains(grid(101, 83), 900.0);
    let (soils, patches) = (bedded(&ground), patches(ground.grid));
    let varying = Amount::Varying(&patches.values);
    for kind in kinds() {
        for site in [
            Site::bare(&ground),
            Site { mask: Amount::Uniform(0.4), ..Site::bare(&ground) },
            Site { mask: varying, ..Site::bare(&ground) },
            Site { resistance: varying, ..Site::layered(&soils) },
        ] {
            let eroded = kind.erode(&Site { edges: Edges::Closed, ..site });
            let drift = mean(changes(&eroded.height, &ground)).abs() / relief(&ground);
            assert!(drift < 1e-6, "{drift} of the relief, {}", kind.name());
            let (wear, deposits) = (eroded.wear(&ground), eroded.deposits(&ground));
            assert!(mean(wear.values.iter().copied()) > 1e-4 * relief(&ground), "{}", kind.name());
            for (i, height) in eroded.height.values.iter().enumerate() {
                let sum = ground.values[i] - wear.values[i] + deposits.values[i];
                assert!((sum - height).abs() < 1e-4);
            }
        }
    }
}

#[test]
fn open_edges_let_material_leave() {
    let ramp = Field::from_fn(grid(40, 40), |column, _| column as f32 * 8.0);
    for kind in kinds() {
        let lost = -mean(changes(&kind.erode(&Site::bare(&ramp)).height, &ramp));
        assert!(lost > 0.05, "{lost} m, {}", kind.name());
    }
}

#[test]
fn ground_under_a_zero_mask_is_untouched() {
    let ground = mountains(grid(90, 70), 700.0);
    let patches = patches(ground.grid);
    for (kind, edges) in kinds().into_iter().flat_map(|k| [(k, Edges::Open), (k, Edges::Closed)]) {
        let erode = |mask| kind.erode(&Site { mask, edges, ..Site::bare(&ground) }).height;
        assert!(erode(Amount::Uniform(0.0)) == ground);
        let patchy = erode(Amount::Varying(&patches.values));
        assert!(patchy != ground);
        for (change, mask) in changes(&patchy, &ground).zip(&patches.values) {
            assert!(*mask > 0.0 || change == 0.0, "{}", kind.name());
        }
    }
}

#[test]
fn resistance_slows_wear() {
    let ground = mountains(grid(80, 80), 700.0);
    for kind in kinds() {
        let wear = |resistance| {
            let site = Site { resistance: Amount::Uniform(resistance), ..Site::bare(&ground) };
            mean(kind.erode(&site).wear(&ground).values)
        };
        assert!(wear(0.8) < 0.6 * wear(0.0) && wear(1.0) == 0.0, "{}", kind.name());
    }
}

#[test]
fn a_flat_plane_stays_flat() {
    let plane = Field::filled(grid(50, 37), -123.4);
    for (kind, edges) in kinds().into_iter().flat_map(|k| [(k, Edges::Open), (k, Edges::Closed)]) {
        let eroded = kind.erode(&Site { edges, ..Site::bare(&plane) });
        let largest = changes(&eroded.height, &plane).map(f32::abs).fold(0.0, f32::max);
        assert!(largest < 1e-3, "{largest} m, {edges:?}, {}", kind.name());
        assert!(eroded.flow.iter().flat_map(|flow| &flow.values).all(|v| (0.0..=1.0).contains(v)));
    }
}

#[test]
fn awkward_ground_stays_finite_and_near_its_range() {
    let cliff = Field::from_fn(grid(60, 40), |column, _| if column < 30 { 1000.0 } else { 0.0 });
    let static_noise = Field::from_fn(grid(50, 50), |x, y| 300.0 * unit(hash(x as u32, y as u32)));
    let tiny = Field::new(grid(2, 2), vec![0.0, 30.0, 5.0, -10.0]);
    let sliver = mountains(grid(90, 2), 300.0);
    for kind in kinds() {
        for (name, ground) in
            [("cliff", &cliff), ("noise", &static_noise), ("2 x 2", &tiny), ("sliver", &sliver)]
        {
            let [low, high] = ground.range();
            for (edges, slack) in [(Edges::Closed, 0.15), (Edges::Open, 0.5)] {
                let height = kind.erode(&Site { edges, ..Site::bare(ground) }).height;
                let allowed = low - slack * (high - low)..=high + slack * (high - low);
                let stray = height.values.iter().find(|height| !allowed.contains(height));
                assert_eq!(stray, None, "{name}, {edges:?}, {}", kind.name());
            }
        }
    }
}

#[test]
fn ground_below_zero_erodes_like_ground_above() {
    let above = mountains(grid(80, 80), 700.0);
    let below = Field::from_fn(above.grid, |column, row| above.at(column, row) - 900.0);
    for kind in kinds() {
        let [a, b] = [&above, &below].map(|g| mean(kind.erode(&Site::bare(g)).wear(g).values));
        assert!((a / b - 1.0).abs() < 0.03, "{a} against {b}, {}", kind.name());
    }
}

#[test]
fn the_strongest_settings_do_not_run_away_and_conserve_mass() {
    let ground = mountains(grid(70, 70), 600.0);
    let (one, none) = (Amount::Uniform(1.0), Amount::Uniform(0.0));
    for kind in [
        Kind::Thermal(Thermal { talus: none, rate: 1.0, ..Thermal::default() }),
        Kind::Hydraulic(Hydraulic {
            rain: one,
            solubility: one,
            evaporation: none,
            capacity: 100.0,
            deposition: 1.0,
            ..Hydraulic::default()
        }),
        Kind::Droplets(Droplets {
            density: Some(one),
            radius: 40.0,
            erosion: 1.0,
            deposition: 1.0,
            evaporation: 0.0,
            capacity: 100.0,
            min_slope: 1.0,
            gravity: 100.0,
            ..Droplets::default()
        }),
    ] {
        let height = kind.erode(&Site { edges: Edges::Closed, ..Site::bare(&ground) }).height;
        assert!(mean(changes(&height, &ground)).abs() < 1e-5 * relief(&ground), "{}", kind.name());
        assert!(relief(&height) < 3.0 * relief(&ground), "{} m, {}", relief(&height), kind.name());
    }
}
