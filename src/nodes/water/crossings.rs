//! Keeps rivers from crossing.
//!
//! The streams of a grid are made planar first. Each later move of their vertices is then taken
//! back, near every crossing, until none is left: at worst to where they were, which had none.

use super::rivers::Reach;
use crate::data::{Cancel, Cancelled};
use crate::numerics::flow::Network;

/// The share of its whole move that a vertex at a crossing gives up in a round.
const RETREAT: f64 = 0.125;

/// Where two streams take both diagonals of one square, sends one along a side to join the other.
pub fn uncross_diagonals(
    network: &mut Network,
    width: usize,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let Network { receivers, order } = network;
    let mut ranks = vec![0_u32; order.len()];
    cancel.each(order.iter().zip(0..), |(&i, rank)| ranks[i as usize] = rank)?;
    cancel.each(0..receivers.len().saturating_sub(width + 1), |corner| {
        let runs = |[a, b]: [usize; 2]| {
            [[a, b], [b, a]].into_iter().find(|&[from, to]| receivers[from] as usize == to)
        };
        if let Some(one) = runs([corner, corner + width + 1])
            && let Some(other) = runs([corner + 1, corner + width])
            && (corner + 1) % width != 0
        {
            // Joining the one that is later in the order keeps the order true.
            let (early, late) =
                if ranks[one[1]] < ranks[other[1]] { (one, other) } else { (other, one) };
            receivers[early[0]] = late[1] as u32;
        }
    })
}

/// Moves each reach from `safe`, where none cross, as far towards its present place as it can go.
/// A reach that is held back holds back its river over `spread(reach)` metres, which avoids a kink.
pub fn hold_back(
    reaches: &mut [Reach],
    safe: &[[f64; 2]],
    spread: impl Fn(&Reach) -> f64,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let wanted: Vec<_> = reaches.iter().map(Reach::place).collect();
    let mut shares = vec![1.0_f64; reaches.len()];
    loop {
        let before = shares.clone();
        for i in crossing(reaches, cancel)? {
            for end in [Some(i), reaches[i].next].into_iter().flatten() {
                shares[end] = (before[end] - RETREAT).max(0.0);
            }
        }
        if shares == before {
            return Ok(());
        }
        let links = || reaches.iter().enumerate().filter_map(|(i, reach)| Some([i, reach.next?]));
        cancel.each(links().chain(links().rev().map(|[i, next]| [next, i])), |[from, to]| {
            let apart = libm::hypot(safe[to][0] - safe[from][0], safe[to][1] - safe[from][1]);
            shares[to] = shares[to].min(shares[from] + apart / spread(&reaches[to]));
        })?;
        for (i, reach) in reaches.iter_mut().enumerate() {
            [reach.at.x, reach.at.y] =
                [0, 1].map(|a| safe[i][a] + (wanted[i][a] - safe[i][a]) * shares[i]);
        }
    }
}

/// The reaches whose line to the next touches another's, other than at a vertex that they share.
pub fn crossing(reaches: &[Reach], cancel: &Cancel) -> Result<Vec<usize>, Cancelled> {
    let drawn = |i: usize| {
        Some([i, reaches[i].next.filter(|&to| !(reaches[i].is_end && reaches[to].is_end))?])
    };
    let lines: Vec<[usize; 2]> = (0..reaches.len()).filter_map(drawn).collect();
    let ends = |line: [usize; 2]| line.map(|i| reaches[i].place());
    let length = |[a, b]: [[f64; 2]; 2]| libm::hypot(b[0] - a[0], b[1] - a[1]);
    let square =
        2.0 * lines.iter().map(|&line| length(ends(line))).sum::<f64>() / lines.len() as f64;

    // Each line is listed in every square that its box touches.
    let mut listed: Vec<([i32; 2], [usize; 2])> = Vec::new();
    cancel.each(lines, |line| {
        let [a, b] = ends(line);
        let span = |axis: usize| {
            (a[axis].min(b[axis]) / square) as i32..=(a[axis].max(b[axis]) / square) as i32
        };
        listed.extend(span(1).flat_map(|row| span(0).map(move |column| ([row, column], line))));
    })?;
    listed.sort_unstable();
    let mut found = Vec::new();
    cancel.each(listed.chunk_by(|a, b| a.0 == b.0), |together| {
        for (k, &(_, one)) in together.iter().enumerate() {
            for &(_, other) in &together[..k] {
                if !one.iter().any(|end| other.contains(end)) && touch(ends(one), ends(other)) {
                    found.extend([one[0], other[0]]);
                }
            }
        }
    })?;
    Ok(found)
}

fn touch(one: [[f64; 2]; 2], other: [[f64; 2]; 2]) -> bool {
    let straddles = |[a, b]: [[f64; 2]; 2], ends: [[f64; 2]; 2]| {
        let [first, second] =
            ends.map(|p| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]));
        first * second <= 0.0
    };
    let reaches_past = |[a, b]: [[f64; 2]; 2], [c, d]: [[f64; 2]; 2]| {
        (0..2).all(|axis| a[axis].max(b[axis]) >= c[axis].min(d[axis]))
    };
    reaches_past(one, other)
        && reaches_past(other, one)
        && straddles(one, other)
        && straddles(other, one)
}
