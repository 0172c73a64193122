//! What other terrain tools and languages call things, for hints.

/// Their names, and what to write here.
const SPELLINGS: &[(&str, &str)] = &[
    ("perlin perlin_noise perlinnoise", "`noise(perlin, 1km)`"),
    ("simplex simplex_noise opensimplex snoise", "`noise(simplex, 1km)`"),
    ("voronoi voronoi_noise worley cellular cells", "`noise(cellular, 1km)`"),
    ("fbm fractal fractal_noise", "`noise(wavelength: 1km, octaves: 8)`"),
    ("ridged ridge ridge_noise ridged_noise multifractal", "`noise(fractal: ridged)`"),
    ("billow billowy turbulence", "`noise(fractal: billow)`"),
    (
        "erode erosion",
        "`erode_fluvial(ground)` for valleys, `erode_thermal(ground)` for scree, or `erode_droplets(ground)` for gullies",
    ),
    ("hydraulic hydraulic_erosion", "`erode_hydraulic(ground)` or `erode_droplets(ground)`"),
    ("thermal thermal_erosion talus", "`erode_thermal(ground)`"),
    ("mountain mountains", "`mountain_range()`, after `import std.landforms`"),
    ("lerp interpolate", "`mix(a, b, amount)`"),
    ("saturate clip", "`clamp(value, low, high)`"),
    ("fit map_range rescale levels", "`remap(value, from: [0, 1], to: [0m, 1km])`"),
    ("autolevel normalise", "`normalize(field)`"),
    ("combine combiner", "`blend(a, b, add)`"),
    ("gaussian gaussian_blur", "`blur(field, 100m)`"),
    ("terraces steps quantize", "`terrace(ground, 100m)`"),
    ("distort displace domain_warp", "`warp(field, 300m)`"),
    ("translate move offset shift", "`transform(field, by: [1km, 0m])`"),
    ("rotate turn", "`transform(field, angle: 30deg)`"),
    ("scale resize zoom", "`transform(field, scale: 2)`, or `field * 2` for its heights"),
    ("mirror flip", "`transform(field, scale: [-1, 1])`"),
    ("bomber splat", "`stamp(ground, shape, at: random_points(100))`"),
    ("flow flow_map flow_accumulation", "`drainage(ground)`"),
    ("gradient steepness", "`slope(ground)`"),
    ("threshold step select", "a comparison, such as `ground > 500m`"),
    ("invert", "`1 - mask`"),
    (
        "load import_heightmap heightmap read file image",
        "`elevation(\"dem.tif\")` or `mask(\"mask.png\")`",
    ),
    ("save write output", "`export(ground, \"height.png\")`"),
    ("print println", "`report(\"name\", value)`"),
    ("rand randf uniform randint", "`random(low, high, seed: 1)`"),
    ("range", "`0..9`, which has both its ends"),
    ("length count", "`len(list)`"),
    ("fold reduce repeat iterate", "`fold land = ground for i in 1..5 { step(land) }`"),
    ("map foreach", "`[value for item in list]`"),
    ("fmod modulo rem", "`mod(a, b)`"),
    ("fract frac", "`mod(value, 1)`"),
    ("ceil", "`-floor(-value)`"),
    ("log", "`ln(value)`"),
    ("average avg", "`mean(field)`"),
    ("pi", "an angle: `180deg`"),
];

/// A hint for a name that means something elsewhere.
pub fn foreign_name(name: &str) -> Option<String> {
    let is_it = |theirs: &str| theirs.eq_ignore_ascii_case(name);
    let (_, ours) = SPELLINGS.iter().find(|(theirs, _)| theirs.split(' ').any(is_it))?;
    Some(format!("write {ours}"))
}

#[test]
fn every_call_that_a_hint_spells_exists() {
    let registry = crate::nodes::built_in();
    for (_, ours) in SPELLINGS {
        let code = ours.split('`').skip(1).step_by(2).collect::<Vec<_>>().join(" ");
        let tokens: Vec<_> = crate::syntax::scan::tokens(&code).map(|token| token.text).collect();
        for name in tokens.windows(2).filter(|pair| pair[1] == "(").map(|pair| pair[0]) {
            let is_standard = super::standard::home_of(name, Default::default()).is_some();
            assert!(registry.find(name).is_some() || is_standard || name == "step", "`{name}`");
        }
    }
}
