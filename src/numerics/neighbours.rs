//! The samples around a sample, and those on the border of a grid.

/// Column and row steps to the eight neighbours: the sides, then the corners.
pub const NEIGHBOURS: [[isize; 2]; 8] =
    [[-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, 1], [1, -1], [-1, 1]];

/// The first four of [`NEIGHBOURS`]: west, east, north and south.
pub const SIDES: [[isize; 2]; 4] = *NEIGHBOURS.first_chunk().unwrap();

/// What a kernel reads past the end of a row or a column.
#[derive(Debug, Clone, Copy)]
pub enum Beyond {
    /// The last sample, again and again.
    Hold,
    /// The samples in reverse, the last one first.
    Mirror,
}

impl Beyond {
    /// The sample, among `count`, that stands for `index`.
    #[inline(always)]
    pub fn index(self, index: isize, count: usize) -> usize {
        if (index as usize) < count {
            return index as usize;
        }
        match self {
            Self::Hold => index.clamp(0, count as isize - 1) as usize,
            Self::Mirror => {
                let folded = index.rem_euclid(2 * count as isize) as usize;
                folded.min(2 * count - 1 - folded)
            }
        }
    }
}

/// The neighbours that a sample has on a grid, each with its place in [`NEIGHBOURS`].
#[inline(always)]
pub fn around(index: usize, width: usize, samples: usize) -> impl Iterator<Item = (usize, usize)> {
    let column = index % width;
    NEIGHBOURS.into_iter().enumerate().filter_map(move |(direction, [east, south])| {
        let other = index.wrapping_add_signed(south * width as isize + east);
        (column.wrapping_add_signed(east) < width && other < samples).then_some((direction, other))
    })
}

/// For the samples of an inner row but its two ends, the values at each of [`NEIGHBOURS`].
#[inline(always)]
pub fn around_row(values: &[f32], width: usize, row: usize) -> [&[f32]; 8] {
    let first = row * width + 1;
    let from = |start: usize| &values[start..][..width - 2];
    let (north, south) = (first - width, first + width);
    [
        from(first - 1),
        from(first + 1),
        from(north),
        from(south),
        from(north - 1),
        from(south + 1),
        from(north + 1),
        from(south - 1),
    ]
}

/// The index of every sample on the border of a grid, the corners twice.
pub fn border(width: usize, samples: usize) -> impl Iterator<Item = usize> {
    let sides = (0..samples).step_by(width).flat_map(move |first| [first, first + width - 1]);
    (0..width).chain(samples - width..samples).chain(sides)
}
