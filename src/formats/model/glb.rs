//! Binary glTF 2.0, in metres with y up.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::y_up;
use crate::data::{Material, Mesh, Part, Picture, Point};
use crate::numerics::math;

const INSTANCING: &str = "EXT_mesh_gpu_instancing";
const VERTEX_BUFFER: u32 = 34_962;
const INDEX_BUFFER: u32 = 34_963;
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const CLAMP_TO_EDGE: u32 = 33_071;

/// A node for the model, or for each part of a terrain, and one for each species.
pub fn glb(mesh: &Mesh) -> Result<Vec<u8>, String> {
    let mut file = Document::default();
    let mut roots = Vec::new();
    let is_terrain = mesh.parts.iter().any(|part| part.material == Material::Ground);
    for parts in mesh.parts.chunks(if is_terrain { 1 } else { usize::MAX }) {
        let name = if is_terrain { parts[0].material.name() } else { "model" };
        let model = file.model(name, parts)?;
        roots.push(file.add("nodes", json!({"name": name, "mesh": model})));
    }
    for (species, (name, model)) in mesh.plants.species.iter().zip(&mesh.plants.models).enumerate()
    {
        let stand: Vec<&Point> =
            mesh.plants.points.iter().filter(|plant| plant.species as usize == species).collect();
        if !stand.is_empty() {
            let model = file.model(name, &model.parts)?;
            let node = if mesh.plants_as_nodes {
                file.group(name, model, &stand)
            } else {
                file.instances(name, model, &stand)
            };
            roots.push(file.add("nodes", node));
        }
    }
    file.add("scenes", json!({"nodes": roots}));
    file.finish()
}

#[derive(Default)]
struct Document {
    /// glTF's top-level arrays, none of which may be empty.
    arrays: BTreeMap<&'static str, Vec<Value>>,
    binary: Vec<u8>,
}

impl Document {
    fn add(&mut self, array: &'static str, item: Value) -> usize {
        let items = self.arrays.entry(array).or_default();
        items.push(item);
        items.len() - 1
    }

    fn view(&mut self, bytes: impl Iterator<Item = u8>, target: Option<u32>) -> usize {
        let start = self.binary.len();
        self.binary.extend(bytes);
        let mut view =
            json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start});
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    fn vectors<const N: usize>(
        &mut self,
        vectors: impl Iterator<Item = [f32; N]>,
        target: Option<u32>,
    ) -> usize {
        let vectors: Vec<[f32; N]> = vectors.collect();
        let view =
            self.view(vectors.as_flattened().iter().flat_map(|value| value.to_le_bytes()), target);
        let extreme = |pick: fn(f32, f32) -> f32| -> Vec<f64> {
            (0..N)
                .map(|i| vectors.iter().fold(vectors[0][i], |best, v| pick(best, v[i])))
                .map(f64::from)
                .collect()
        };
        let accessor = json!({
            "bufferView": view, "componentType": FLOAT, "count": vectors.len(), "type": format!("VEC{N}"),
            "min": extreme(math::min), "max": extreme(math::max),
        });
        self.add("accessors", accessor)
    }

    fn indices(&mut self, part: &Part) -> usize {
        let indices = part.triangles.as_flattened();
        let (view, kind) = if part.positions.len() < u16::MAX as usize {
            (
                self.view(
                    indices.iter().flat_map(|&i| (i as u16).to_le_bytes()),
                    Some(INDEX_BUFFER),
                ),
                UNSIGNED_SHORT,
            )
        } else {
            (
                self.view(indices.iter().flat_map(|i| i.to_le_bytes()), Some(INDEX_BUFFER)),
                UNSIGNED_INT,
            )
        };
        self.add("accessors", json!({"bufferView": view, "componentType": kind, "count": indices.len(), "type": "SCALAR"}))
    }

    fn model(&mut self, name: &str, parts: &[Part]) -> Result<usize, String> {
        let primitives: Result<Vec<Value>, String> =
            parts.iter().map(|part| self.primitive(part)).collect();
        Ok(self.add("meshes", json!({"name": name, "primitives": primitives?})))
    }

    fn primitive(&mut self, part: &Part) -> Result<Value, String> {
        let target = Some(VERTEX_BUFFER);
        let mut attributes = json!({
            "POSITION": self.vectors(part.positions.iter().copied().map(y_up), target),
            "NORMAL": self.vectors(part.normals.iter().copied().map(y_up), target),
        });
        if !part.uvs.is_empty() {
            attributes["TEXCOORD_0"] = self.vectors(part.uvs.iter().copied(), target).into();
        }
        let roughness = if part.material == Material::Water { 0.1 } else { 0.95 };
        let mut surface = json!({"metallicFactor": 0, "roughnessFactor": roughness});
        if let Some(picture) = &part.texture {
            surface["baseColorTexture"] = json!({"index": self.texture(picture)?});
        } else if !part.colors.is_empty() {
            // Engines that ignore vertex colours still show a plant's in its material.
            let brightest =
                |i: usize| part.colors.iter().fold(1e-3, |most, color| math::max(most, color[i]));
            let base =
                if part.material == Material::Ground { [1.0; 3] } else { [0, 1, 2].map(brightest) };
            let shades = part.colors.iter().map(|color| [0, 1, 2].map(|i| color[i] / base[i]));
            attributes["COLOR_0"] = self.vectors(shades, target).into();
            let opacity = if part.material == Material::Water { 0.85 } else { 1.0 };
            surface["baseColorFactor"] = json!([base[0], base[1], base[2], opacity]);
        }
        let material = json!({
            "name": part.material.name(),
            "pbrMetallicRoughness": surface,
            "alphaMode": if part.material == Material::Water { "BLEND" } else { "OPAQUE" },
            "doubleSided": part.material == Material::Leaves,
        });
        Ok(
            json!({"attributes": attributes, "indices": self.indices(part), "material": self.add("materials", material)}),
        )
    }

    fn texture(&mut self, picture: &Picture) -> Result<usize, String> {
        let view = self.view(super::png(picture)?.into_iter(), None);
        let source = self.add("images", json!({"bufferView": view, "mimeType": "image/png"}));
        let sampler = self.add("samplers", json!({"wrapS": CLAMP_TO_EDGE, "wrapT": CLAMP_TO_EDGE}));
        Ok(self.add("textures", json!({"source": source, "sampler": sampler})))
    }

    fn instances(&mut self, name: &str, model: usize, stand: &[&Point]) -> Value {
        self.arrays.insert("extensionsUsed", vec![INSTANCING.into()]);
        let attributes = json!({
            "TRANSLATION": self.vectors(stand.iter().map(|plant| translation(plant)), None),
            "ROTATION": self.vectors(stand.iter().map(|plant| rotation(plant)), None),
            "SCALE": self.vectors(stand.iter().map(|plant| [plant.scale; 3]), None),
        });
        json!({"name": name, "mesh": model, "extensions": {INSTANCING: {"attributes": attributes}}})
    }

    fn group(&mut self, name: &str, model: usize, stand: &[&Point]) -> Value {
        let node = |plant: &&Point| {
            let scale = [plant.scale; 3];
            self.add("nodes", json!({"mesh": model, "translation": translation(plant), "rotation": rotation(plant), "scale": scale}))
        };
        json!({"name": name, "children": stand.iter().map(node).collect::<Vec<_>>()})
    }

    fn finish(mut self) -> Result<Vec<u8>, String> {
        self.add("buffers", json!({"byteLength": self.binary.len()}));
        let mut root = json!({"asset": {"version": "2.0", "generator": "relevo"}, "scene": 0});
        for (name, items) in self.arrays {
            root[name] = items.into();
        }
        let mut text = root.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let size = 28 + text.len() + self.binary.len();
        let Ok(length) = u32::try_from(size) else {
            return Err(format!(
                "a .glb file holds at most 4 GiB, and this model has {} MiB; raise `max_error`",
                size >> 20
            ));
        };
        let [version, length, text_length, binary_length] =
            [2, length, text.len() as u32, self.binary.len() as u32].map(u32::to_le_bytes);
        let pieces: [&[u8]; 9] = [
            b"glTF",
            &version,
            &length,
            &text_length,
            b"JSON",
            &text,
            &binary_length,
            b"BIN\0",
            &self.binary,
        ];
        Ok(pieces.concat())
    }
}

fn translation(plant: &Point) -> [f32; 3] {
    y_up([plant.x as f32, plant.y as f32, plant.z])
}

fn rotation(plant: &Point) -> [f32; 4] {
    [0.0, math::sin(plant.rotation * 0.5), 0.0, math::cos(plant.rotation * 0.5)]
}
