use crate::data::Field;
use crate::numerics::filters::blur;
use crate::{Build, BuildOptions, Failure, Recipe};

const SHAPE: &str = "noise(wavelength: 2km, octaves: 2) * 700m";

/// Builds `body` beside `ribbed.tif` and `plain.tif`: hills of 20 m cells, with and without ribs.
fn beside_surveys(terrain: &str, body: &str, forced_side: Option<usize>) -> Result<Build, Failure> {
    let folder = tempfile::tempdir().unwrap();
    let surveys = format!(
        "terrain {{ extent: 4km, resolution: 201, seed: 9 }}
        {SHAPE} |> export(\"plain.tif\")
        {SHAPE} + noise(wavelength: 90m, octaves: 1) * 12m |> export(\"ribbed.tif\")
        {SHAPE} |> export(\"bare.png\")"
    );
    Recipe::from_text("surveys.terrain", surveys)
        .compile()?
        .build(&BuildOptions::new().out(folder.path()))?;
    let text =
        format!("edition 2\nterrain {{ {terrain} }}\nlet ground = {SHAPE}\nlet fine = {body}");
    let options =
        BuildOptions { forced_side, ..BuildOptions::new().keep("ground").keep("fine.height") };
    Recipe::from_text(folder.path().join("a.terrain"), text).compile()?.build(&options)
}

fn spread(values: &[f32]) -> f32 {
    (values.iter().map(|value| value * value).sum::<f32>() / values.len() as f32).sqrt()
}

fn difference(a: &[f32], b: &[f32]) -> Vec<f32> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn grain(field: &Field) -> f32 {
    spread(&difference(&field.values, &blur(&field.values, field.width(), 1.0)))
}

#[test]
fn ground_takes_the_detail_of_the_survey_that_it_is_shaped_like() {
    let [ribbed, plain] = ["ribbed", "plain"].map(|name| {
        beside_surveys(
            "extent: 3km, resolution: 151",
            &format!("amplify(ground, example: \"{name}.tif\")"),
            None,
        )
        .unwrap()
    });
    let [before, rough, smooth] =
        [(&ribbed, "ground"), (&ribbed, "fine.height"), (&plain, "fine.height")]
            .map(|(build, name)| build.planes(name).unwrap()[0].clone());
    assert!(grain(&rough) > 1.3 * grain(&smooth), "{} and {}", grain(&rough), grain(&smooth));
    let change = difference(&rough.values, &before.values);
    assert!(spread(&blur(&change, 151, 25.0 * 25.0)) < 0.25 * spread(&change));
}

#[test]
fn tiles_are_exact_at_the_surveys_cell_and_at_others() {
    for terrain in [
        "extent: [12km, 1km], resolution: 601",
        "extent: [2km, 300m], resolution: 401",
        "extent: [30km, 2km], resolution: 501",
    ] {
        let [whole, tiled] = [None, Some(100)].map(|side| {
            let build =
                beside_surveys(terrain, "amplify(ground, example: \"ribbed.tif\")", side).unwrap();
            build.field("fine.height").unwrap().values.to_vec()
        });
        assert!(whole == tiled, "{terrain}");
    }
}

#[test]
fn a_survey_that_cannot_serve_is_refused_with_the_reason() {
    for (arguments, reason) in [
        ("example: \"bare.png\", example_range: [0m, 1km]", "give `example_cell`"),
        ("example_cell: 5m", "none is given"),
    ] {
        let failure = beside_surveys(
            "extent: 1km, resolution: 51",
            &format!("amplify(ground, {arguments})"),
            None,
        )
        .unwrap_err();
        assert!(failure.to_string().contains(reason), "{failure}");
    }
}

#[test]
fn voids_are_never_borrowed() {
    let hills = |i: usize| {
        crate::numerics::noise::gradient_noise(1, (i % 200) as f32 / 30.0, (i / 200) as f32 / 30.0)
            * 300.0
    };
    let holed = |is_void: fn(usize) -> bool| {
        Vec::from_iter((0..200 * 200).map(|i| if is_void(i) { f32::NAN } else { hills(i) }))
    };
    assert!(
        super::library::Library::new(&holed(|i| i % 40 == 0 && i / 200 % 40 == 0), 200, 20.0)
            .is_none()
    );

    let library = super::library::Library::new(&holed(|i| i == 60 * 200 + 60), 200, 20.0).unwrap();
    let ground = Field::new(crate::data::Grid::new(200, 200, 20.0), holed(|_| false));
    let quilted =
        super::quilt::quilt(&ground, &library, 0, fearless_simd::Level::new(), &Default::default())
            .unwrap();
    assert!(quilted.values.iter().all(|z| z.is_finite()));
}
