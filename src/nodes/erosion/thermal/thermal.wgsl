// Thermal erosion, as in plain.rs.

struct Params {
    size: vec2<u32>,
    neighbours: u32,
    closed: u32,
    layered: u32,
    rate: f32,
}

struct Setting {
    repose: f32,
    // Negative at a wall.
    rate: f32,
}

@group(0) @binding(1) var<uniform> params: Params;
@group(0) @binding(2) var<storage> ground: array<f32>;
@group(0) @binding(3) var<storage> talus: array<f32>;
@group(0) @binding(4) var<storage> mask: array<f32>;
@group(0) @binding(5) var<storage> resistance: array<f32>;
@group(0) @binding(6) var<storage, read_write> settings: array<Setting>;
@group(0) @binding(7) var<storage> height: array<f32>;
@group(0) @binding(8) var<storage, read_write> next: array<f32>;
@group(0) @binding(9) var<storage, read_write> shares: array<f32>;
@group(0) @binding(10) var<storage, read_write> intact: array<f32>;
@group(0) @binding(11) var<storage> beds: array<vec4<f32>>;
@group(0) @binding(12) var<storage, read_write> wear: array<f32>;
@group(0) @binding(13) var<storage, read_write> deposits: array<f32>;

@compute @workgroup_size(16, 8)
fn prepare(@builtin(global_invocation_id) id: vec3<u32>) {
    let at = invocation(id);
    if any(at >= params.size) { return; }
    let here = at.y * params.size.x + at.x;
    let angle = clamp(talus[min(here, arrayLength(&talus) - 1u)], 0.0, 89.99);
    let strength = saturate(mask[min(here, arrayLength(&mask) - 1u)]);
    let resisted = saturate(resistance[min(here, arrayLength(&resistance) - 1u)]);
    let rate = select(-1.0, strength * (1.0 - resisted) * params.rate, strength > 0.0);
    settings[here] = Setting(sin_degrees(angle) / cos_degrees(angle) * grid.cell, rate);
}

fn surface(at: vec2<i32>) -> f32 {
    let there = nearest(at, params.size);
    if is_within(at, params.size) {
        return select(height[there], WALL, settings[there].rate < 0.0);
    }
    if params.closed != 0u { return WALL; }
    let edge = ground[there];
    return max(edge + (edge - ground[image(at, params.size)]), edge - settings[there].repose);
}

fn weight(neighbour: u32) -> f32 {
    return select(0.5, 1.0, neighbour < 4u);
}

@compute @workgroup_size(16, 8)
fn give(@builtin(global_invocation_id) id: vec3<u32>) {
    let at = invocation(id);
    if any(at >= params.size) { return; }
    let here = at.y * params.size.x + at.x;
    let own = height[here];
    var total = 0.0;
    var axis = 0.0;
    var diagonal = 0.0;
    for (var neighbour = 0u; neighbour < params.neighbours; neighbour++) {
        let drop = max(own - surface(vec2<i32>(at) + step_to(neighbour)), 0.0);
        total += drop * weight(neighbour);
        if neighbour < 4u { axis = max(axis, drop); } else { diagonal = max(diagonal, drop * 0.70710678); }
    }
    let along = max(axis, diagonal);
    let across = max(min(axis, diagonal) * 1.41421356 - along, 0.0);
    let steepest = select(along, sqrt(along * along + across * across), across > 0.0);

    let rate = max(settings[here].rate, 0.0);
    var given = min(max(steepest - settings[here].repose, 0.0) * rate, steepest * 0.5);
    if params.layered != 0u {
        let crumbling = min(max(steepest - beds[here].w, 0.0) * rate, steepest * 0.5);
        given = max(min(given, own - intact[here]), min(crumbling, own - beds[here].x));
    }
    shares[here] = given / max(total, TINY);
    next[here] = own - given;
    if params.layered != 0u {
        intact[here] = min(intact[here], own - given);
    }
}

@compute @workgroup_size(16, 8)
fn receive(@builtin(global_invocation_id) id: vec3<u32>) {
    let at = invocation(id);
    let here = at.y * params.size.x + at.x;
    if any(at >= params.size) || settings[here].rate < 0.0 { return; }
    var received = 0.0;
    for (var neighbour = 0u; neighbour < params.neighbours; neighbour++) {
        let beside = vec2<i32>(at) + step_to(neighbour);
        if is_within(beside, params.size) {
            let there = nearest(beside, params.size);
            received += shares[there] * (max(height[there] - height[here], 0.0) * weight(neighbour));
        }
    }
    next[here] += received;
}

@compute @workgroup_size(16, 8)
fn compare(@builtin(global_invocation_id) id: vec3<u32>) {
    let at = invocation(id);
    if any(at >= params.size) { return; }
    let here = at.y * params.size.x + at.x;
    wear[here] = max(ground[here] - height[here], 0.0);
    deposits[here] = max(height[here] - ground[here], 0.0);
}
