//! Meshes and pictures as values of the language.

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::json;

use crate::data::{Mesh, Part, Picture, Terrain};
use crate::formats::model;
use crate::types::Object;

impl Object for Mesh {
    const NAME: &'static str = "Mesh";
    const FORMATS: &'static [&'static str] = &["glb", "obj"];

    fn bytes(&self) -> usize {
        let part = |part: &Part| {
            part.positions.len() * 44
                + part.triangles.len() * 12
                + part.texture.as_ref().map_or(0, Object::bytes)
        };
        let models =
            self.plants.models.chunk_by(Arc::ptr_eq).map(|shared| Object::bytes(&*shared[0]));
        self.parts.iter().chain(&self.low).map(part).chain(models).sum::<usize>()
            + size_of_val(&self.plants.points[..])
    }

    fn write(&self, extension: &str, _: &Terrain, out: &mut dyn Write) -> io::Result<()> {
        if extension == "glb" { model::glb(self, out) } else { model::obj(self, out) }
    }

    fn summary(&self) -> serde_json::Value {
        let total = |count: fn(&Part) -> usize| self.parts.iter().map(count).sum::<usize>();
        json!({
            "vertices": total(|part| part.positions.len()),
            "triangles": total(|part| part.triangles.len()),
            "plants": self.plants.points.len(),
        })
    }
}

impl Object for Picture {
    const NAME: &'static str = "Picture";
    const FORMATS: &'static [&'static str] = &["png", "jpg", "jpeg"];

    fn bytes(&self) -> usize {
        size_of_val(&self.pixels[..])
    }

    fn write(&self, extension: &str, _: &Terrain, out: &mut dyn Write) -> io::Result<()> {
        if extension == "png" { model::png(self, out) } else { model::jpeg(self, out) }
    }

    fn summary(&self) -> serde_json::Value {
        json!({"width": self.width, "height": self.height})
    }
}
