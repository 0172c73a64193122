// What the generated shaders share. Every number of the recipe is in `params`, so that changing
// one compiles nothing.

@group(0) @binding(2) var<storage, read_write> not_finite: atomic<u32>;

fn word(index: u32) -> u32 {
    return params[index / 4u][index % 4u];
}

fn number(index: u32) -> f32 {
    return bitcast<f32>(word(index));
}

fn is_finite(value: f32) -> bool {
    return (bitcast<u32>(value) & 0x7f800000u) != 0x7f800000u;
}

// WGSL leaves results outside a function's domain open, and has no NaN literal: word 0 holds one.
fn only_if(is_defined: bool, value: f32) -> f32 {
    return select(number(0u), value, is_defined);
}

fn power(base: f32, exponent: f32) -> f32 {
    let magnitude = select(pow(abs(base), exponent), only_if(exponent > 0.0, 0.0), base == 0.0);
    let sign = only_if(fract(exponent) == 0.0, select(-1.0, 1.0, fract(exponent / 2.0) == 0.0));
    return select(select(magnitude, magnitude * sign, base < 0.0), 1.0, exponent == 0.0);
}

fn checked(value: f32) -> f32 {
    if !is_finite(value) {
        atomicStore(&not_finite, 1u);
    }
    return value;
}
