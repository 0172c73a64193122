//! Meshes and scenes as glTF and OBJ, and pictures of them.

mod glb;
mod glb_file;
mod obj;
mod picture;

pub use glb::glb;
pub use obj::obj;
pub use picture::{jpeg, png};

/// Both formats have x east, y up and z south.
fn y_up([east, north, up]: [f32; 3]) -> [f32; 3] {
    [east, up, 0.0 - north]
}
