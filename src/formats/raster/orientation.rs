//! Pictures that are stored turned or mirrored, as EXIF's and TIFF's orientation tag says.

use super::source::{Opened, Source, allocate};
use crate::data::Window;
use crate::formats::FileProblem;

struct Oriented {
    source: Box<dyn Source>,
    stored_size: [usize; 2],
    /// Whether the stored rows are shown as columns.
    is_transposed: bool,
    /// Whether the stored columns, and the stored rows, are shown last first.
    reversed: [bool; 2],
}

/// The picture as viewers show it. One with coordinates lies where those say, as in a GIS.
pub(super) fn upright((mut header, source): Opened) -> Opened {
    let reversed = match header.orientation {
        _ if header.georeference.is_some() => return (header, source),
        2 | 8 => [true, false],
        3 | 7 => [true, true],
        4 | 6 => [false, true],
        5 => [false, false],
        _ => return (header, source),
    };
    let (stored_size, is_transposed) = (header.size, header.orientation >= 5);
    if is_transposed {
        header.size.reverse();
    }
    (header, Box::new(Oriented { source, stored_size, is_transposed, reversed }))
}

impl Source for Oriented {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let stored = |[a, b]: [usize; 2]| if self.is_transposed { [b, a] } else { [a, b] };
        let (first, count) =
            (stored([window.column, window.row]), stored([window.width, window.height]));
        let [column, row] = [0, 1].map(|axis| match self.reversed[axis] {
            true => self.stored_size[axis] - first[axis] - count[axis],
            false => first[axis],
        });
        let mut part = allocate(values.len())?;
        self.source.read(Window { column, row, width: count[0], height: count[1] }, &mut part)?;
        for (index, value) in values.iter_mut().enumerate() {
            let at = stored([index % window.width, index / window.width]);
            let [column, row] =
                [0, 1].map(
                    |axis| if self.reversed[axis] { count[axis] - 1 - at[axis] } else { at[axis] },
                );
            *value = part[row * count[0] + column];
        }
        Ok(())
    }

    fn has_random_access(&self) -> bool {
        self.source.has_random_access() && !self.is_transposed
    }

    fn warnings(&self) -> Vec<FileProblem> {
        self.source.warnings()
    }
}
