//! The results of nodes, as a build holds them.

use std::any::Any;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::data::{Field, Grid, Terrain};

#[derive(Clone)]
pub enum Data {
    Number(f64),
    Field(Arc<Field>),
    Object(Arc<dyn AnyObject>),
}

impl Data {
    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Number(_) => size_of::<f64>(),
            Self::Field(field) => size_of_val(&field.values[..]),
            Self::Object(object) => object.bytes(),
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn as_field(&self) -> Option<&Arc<Field>> {
        if let Self::Field(field) = self { Some(field) } else { None }
    }

    pub fn as_object<T: Object>(&self) -> Option<&T> {
        let Self::Object(object) = self else { return None };
        (&**object as &dyn Any).downcast_ref()
    }
}

impl From<f64> for Data {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Field> for Data {
    fn from(field: Field) -> Self {
        Self::Field(Arc::new(field))
    }
}

impl<T: Object> From<T> for Data {
    fn from(object: T) -> Self {
        Self::Object(Arc::new(object))
    }
}

/// A value of the language that is neither a number nor a field: `Paths`, `Soils`, `Mesh`.
///
/// The cache stores it with `postcard`, so serde attributes that skip or flatten do not work.
pub trait Object: Serialize + DeserializeOwned + Send + Sync + 'static {
    /// The type's name in recipes.
    const NAME: &'static str;
    /// The extensions, in lower case and without the dot, that [`write`](Self::write) knows.
    const FORMATS: &'static [&'static str] = &[];

    /// For an object that local nodes give window by window: joins pieces into the whole. Each
    /// piece is right within its grid, and may hold more around it.
    const GATHER: Option<Join<Self>> = None;

    /// A copy without what is the same in every piece. Only the first tile's is kept whole.
    fn without_shared(&self) -> Option<Self> {
        None
    }

    /// Roughly the memory that it holds.
    fn bytes(&self) -> usize;

    /// Writes the file of an `export`, piece by piece.
    fn write(&self, extension: &str, _: &Terrain, _: &mut dyn Write) -> io::Result<()> {
        Err(io::Error::other(format!("`{}` cannot be written as `.{extension}`", Self::NAME)))
    }

    /// An object for `report` and the manifest, such as a count of points.
    fn summary(&self) -> serde_json::Value {
        serde_json::json!({})
    }
}

pub type Join<T> = fn(&[(Grid, &T)]) -> T;

/// An [`Object`] whose type is known only at run time.
pub trait AnyObject: Any + Send + Sync {
    fn without_shared(&self) -> Option<Data>;
    fn bytes(&self) -> usize;
    fn write(&self, extension: &str, terrain: &Terrain, out: &mut dyn Write) -> io::Result<()>;
    fn summary(&self) -> serde_json::Value;
    fn encode_to(&self, out: &mut dyn Write) -> io::Result<()>;

    #[cfg(test)]
    fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.encode_to(&mut bytes).expect("objects are plain data");
        bytes
    }
}

impl<T: Object> AnyObject for T {
    fn without_shared(&self) -> Option<Data> {
        Object::without_shared(self).map(Data::from)
    }

    fn bytes(&self) -> usize {
        Object::bytes(self)
    }

    fn write(&self, extension: &str, terrain: &Terrain, out: &mut dyn Write) -> io::Result<()> {
        Object::write(self, extension, terrain, out)
    }

    fn summary(&self) -> serde_json::Value {
        Object::summary(self)
    }

    fn encode_to(&self, out: &mut dyn Write) -> io::Result<()> {
        postcard::to_io(self, BufWriter::with_capacity(64 << 10, out))
            .map_err(io::Error::other)?
            .flush()
    }
}

#[derive(Debug)]
pub struct ObjectType {
    pub name: &'static str,
    pub formats: &'static [&'static str],
    /// The inverse of [`AnyObject::encode_to`].
    pub decode: fn(&[u8]) -> Option<Data>,
    /// [`Object::GATHER`].
    pub gather: Option<Gather>,
}

type Gather = fn(&[(Grid, Data)]) -> Option<Data>;

fn gather<T: Object>(pieces: &[(Grid, Data)]) -> Option<Data> {
    let pieces: Option<Vec<_>> =
        pieces.iter().map(|(grid, piece)| Some((*grid, piece.as_object()?))).collect();
    Some(T::GATHER?(&pieces?).into())
}

impl ObjectType {
    pub fn of<T: Object>() -> &'static Self {
        const {
            &Self {
                name: T::NAME,
                formats: T::FORMATS,
                decode: |bytes| postcard::from_bytes::<T>(bytes).ok().map(Data::from),
                gather: if T::GATHER.is_some() { Some(gather::<T>) } else { None },
            }
        }
    }
}

impl PartialEq for ObjectType {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
