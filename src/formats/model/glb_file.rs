//! The container of a `.glb`: JSON that describes a buffer, and the buffer.
//!
//! Neither is ever whole in memory. The buffer's views, and the nodes of single plants, are noted as
//! functions that write them.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

const HEAD: &str = r#"{"asset":{"version":"2.0","generator":"relevo"},"scene":0"#;
/// The file's header, and those of its two chunks.
const HEADER_BYTES: usize = 28;

type Writer<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'a>;

#[derive(Default)]
pub struct Document<'a> {
    /// glTF's top-level arrays, none of which may be empty: a count, and runs of items.
    arrays: BTreeMap<&'static str, (usize, Vec<Writer<'a>>)>,
    /// Each with its length.
    views: Vec<(usize, Writer<'a>)>,
    binary_length: usize,
}

struct Counter(usize);

impl Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Fills up to a multiple of four bytes.
fn pad(length: usize, filler: u8, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&[filler; 3][..length.next_multiple_of(4) - length])
}

impl<'a> Document<'a> {
    pub fn has(&self, array: &str) -> bool {
        self.arrays.contains_key(array)
    }

    /// Gives the item's index.
    pub fn add(&mut self, array: &'static str, item: impl Serialize) -> usize {
        let text = serde_json::to_string(&item).expect("an item is plain data").into_boxed_str();
        self.add_run(array, 1, Box::new(move |out| out.write_all(text.as_bytes())))
    }

    /// Adds one item or more, and gives the index of the first.
    pub fn add_all(
        &mut self,
        array: &'static str,
        items: impl ExactSizeIterator<Item: Serialize> + Clone + 'a,
    ) -> usize {
        let count = items.len();
        let write = move |out: &mut dyn Write| {
            items.clone().enumerate().try_for_each(|(index, item)| {
                out.write_all(if index == 0 { b"" } else { b"," })?;
                Ok(serde_json::to_writer(&mut *out, &item)?)
            })
        };
        self.add_run(array, count, Box::new(write))
    }

    fn add_run(&mut self, array: &'static str, count: usize, write: Writer<'a>) -> usize {
        let (total, runs) = self.arrays.entry(array).or_default();
        runs.push(write);
        *total += count;
        *total - count
    }

    /// Adds a view of the buffer that holds these values, and gives its index.
    pub fn view<T: bytemuck::Pod>(
        &mut self,
        values: impl ExactSizeIterator<Item = T> + Clone + 'a,
        target: Option<u32>,
    ) -> usize {
        /// Values in one write.
        const BATCH: usize = 4096;
        let length = values.len() * size_of::<T>();
        let mut view = json!({"buffer": 0, "byteOffset": self.binary_length, "byteLength": length});
        if let Some(target) = target {
            view["target"] = target.into();
        }
        let write = move |out: &mut dyn Write| {
            let mut rest = values.clone();
            while rest.len() > 0 {
                out.write_all(bytemuck::cast_slice(&Vec::from_iter(rest.by_ref().take(BATCH))))?;
            }
            Ok(())
        };
        self.views.push((length, Box::new(write)));
        self.binary_length += length.next_multiple_of(4);
        self.add("bufferViews", view)
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(HEAD.as_bytes())?;
        for (name, (_, runs)) in &self.arrays {
            write!(out, ",\"{name}\":")?;
            for (index, write) in runs.iter().enumerate() {
                out.write_all(if index == 0 { b"[" } else { b"," })?;
                write(out)?;
            }
            out.write_all(b"]")?;
        }
        out.write_all(b"}")
    }

    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.add("buffers", json!({"byteLength": self.binary_length}));
        let mut text = Counter(0);
        self.write_json(&mut text)?;
        let text_length = text.0.next_multiple_of(4);
        let size = HEADER_BYTES + text_length + self.binary_length;
        let Ok(length) = u32::try_from(size) else {
            return Err(io::Error::other(format!(
                "a .glb file holds at most 4 GiB, and this model has {} MiB; raise `max_error`",
                size >> 20
            )));
        };
        let [version, length, text_length, binary_length] =
            [2, length, text_length as u32, self.binary_length as u32].map(u32::to_le_bytes);
        out.write_all([*b"glTF", version, length, text_length, *b"JSON"].as_flattened())?;
        self.write_json(out)?;
        pad(text.0, b' ', out)?;
        out.write_all([binary_length, *b"BIN\0"].as_flattened())?;
        self.views
            .iter()
            .try_for_each(|(length, write)| write(out).and_then(|()| pad(*length, 0, out)))
    }
}
