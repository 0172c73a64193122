//! The types that a declaration gives its parameters, and what a kernel receives for each.

use std::marker::PhantomData;

use super::Node;
use crate::types::{Kind, Object, ObjectType, Type};
use crate::value::{InputFile, Port, Term, Value};

pub trait Param {
    /// What the node's struct holds.
    type Value;
    const OPTIONAL: bool = false;

    fn ty() -> Type;
    /// Reads an argument that has been checked against [`ty`](Self::ty). `None` if it needs a
    /// number that the build has not computed yet.
    fn read(value: &Value) -> Option<Self::Value>;
}

/// What a number can measure.
pub trait Measure {
    const KIND: Kind;
}

macro_rules! scalars {
    ($($(#[$doc:meta])* $Name:ident: $kind:expr => $Value:ty, $convert:expr;)*) => {$(
        $(#[$doc])*
        pub struct $Name;

        impl Measure for $Name {
            const KIND: Kind = $kind;
        }

        impl Param for $Name {
            type Value = $Value;

            fn ty() -> Type {
                Type::Scalar($kind)
            }

            fn read(value: &Value) -> Option<$Value> {
                value.as_constant().map($convert)
            }
        }
    )*};
}

scalars! {
    Bool: Kind::Bool => bool, |value| value != 0.0;
    /// An `Int`, whose range must keep it from being negative.
    Count: Kind::Int => usize, |value| value as usize;
    /// An `Int`. Pass it to `Context::seed`.
    Seed: Kind::Int => i64, |value| value as i64;
    Number: Kind::NUMBER => f64, |value| value;
    /// Metres.
    Length: Kind::LENGTH => f64, |value| value;
    /// Square metres.
    Area: Kind::AREA => f64, |value| value;
    /// Degrees.
    Angle: Kind::ANGLE => f64, |value| value;
    /// Per metre.
    PerLength: Kind::CURVATURE => f64, |value| value;
    /// Per square metre.
    Density: Kind::DENSITY => f64, |value| value;
    /// Any measure. If it is also the result's, it may be `Color`: the node then runs per channel.
    T: Kind::Variable('T') => f64, |value| value;
    /// A second [`T`].
    U: Kind::Variable('U') => f64, |value| value;
}

macro_rules! params {
    ($(
        $(#[$doc:meta])*
        $(<$G:ident: $Bound:path>)? for $Marker:ty: $ty:expr => $Value:ty, $pattern:pat => $read:expr;
    )*) => {$(
        $(#[$doc])*
        impl $(<$G: $Bound>)? Param for $Marker {
            type Value = $Value;

            fn ty() -> Type {
                $ty
            }

            fn read(value: &Value) -> Option<$Value> {
                if let $pattern = value { $read } else { None }
            }
        }
    )*};
}

/// One sRGB colour.
pub struct Color;
/// A field; a scalar is spread. Read it with `Context::field`.
pub struct FieldOf<M>(PhantomData<M>);
/// A scalar or a field. Read it with `Context::varying`.
pub struct Varying<M>(PhantomData<M>);
/// For a composed node: a scalar that may be unknown until the build.
pub struct Late<M>(PhantomData<M>);
pub struct Text;
/// A file to read, which the checker has found and the cache counts by content.
pub struct InputPath;
/// A relative path with `/` separators that stays inside the output folder.
pub struct OutputPath;
/// An [`Object`]. Read it with `Context::object`.
pub struct Of<O>(PhantomData<O>);
/// The arguments of a node declared with `.settings()`.
pub struct Settings<N>(PhantomData<N>);
/// As a result: files, written with `Context::write_file`.
pub struct Output;

/// An object that a kernel can ask its context for.
pub struct Handle<O>(pub Port, PhantomData<fn() -> O>);

impl<O> Clone for Handle<O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<O> Copy for Handle<O> {}

params! {
    for Color: Type::Scalar(Kind::Color) => [f32; 3],
        Value::Color([Term::Const(r), Term::Const(g), Term::Const(b)]) => Some([*r as f32, *g as f32, *b as f32]);
    <M: Measure> for FieldOf<M>: Type::Field(M::KIND) => Port,
        Value::Number(_, Term::Field(port)) => Some(*port);
    for FieldOf<Color>: Type::Field(Kind::Color) => [Port; 3],
        Value::Color([Term::Field(r), Term::Field(g), Term::Field(b)]) => Some([*r, *g, *b]);
    <M: Measure> for Varying<M>: Type::Varying(M::KIND) => Term,
        Value::Number(_, term) => Some(*term);
    for Varying<Color>: Type::Varying(Kind::Color) => [Term; 3],
        Value::Color(terms) => Some(*terms);
    <M: Measure> for Late<M>: Type::Scalar(M::KIND) => Term,
        Value::Number(_, term) => Some(*term);
    for Text: Type::Text => String,
        Value::Text(text, _) => Some(text.to_string());
    for InputPath: Type::InputPath => InputFile,
        Value::File(file) => Some(InputFile::clone(file));
    for OutputPath: Type::OutputPath => String,
        Value::Text(text, _) => Some(text.to_string());
    <O: Object> for Of<O>: Type::Object(ObjectType::of::<O>()) => Handle<O>,
        Value::Object(object, port) => (object.name == O::NAME).then_some(Handle(*port, PhantomData));
    <N: Node> for Settings<N>: Type::Settings(N::TYPE_NAME) => N,
        Value::Record(record) => {
            let arguments: Vec<_> = record.members.iter().map(|member| member.1.clone()).collect();
            (record.settings_of == Some(N::TYPE_NAME)).then(|| N::read(&arguments).ok()).flatten()
        };
    for Output: Type::Output => Port,
        Value::Export(port) => Some(*port);
    <P: Param> for Vec<P>: Type::List(Box::new(P::ty())) => Vec<P::Value>,
        Value::List(items) => items.iter().map(P::read).collect();
}

/// Any value, as it is.
impl Param for Value {
    type Value = Value;

    fn ty() -> Type {
        Type::Any
    }

    fn read(value: &Value) -> Option<Value> {
        Some(value.clone())
    }
}

impl<P: Param> Param for Option<P> {
    type Value = Option<P::Value>;
    const OPTIONAL: bool = true;

    fn ty() -> Type {
        P::ty()
    }

    fn read(value: &Value) -> Option<Self::Value> {
        if *value == Value::Absent { Some(None) } else { P::read(value).map(Some) }
    }
}

impl<P: Param, const N: usize> Param for [P; N] {
    type Value = [P::Value; N];

    fn ty() -> Type {
        Type::Tuple(vec![P::ty(); N])
    }

    fn read(value: &Value) -> Option<Self::Value> {
        Vec::<P>::read(value)?.try_into().ok()
    }
}

impl<A: Param, B: Param> Param for (A, B) {
    type Value = (A::Value, B::Value);

    fn ty() -> Type {
        Type::Tuple(vec![A::ty(), B::ty()])
    }

    fn read(value: &Value) -> Option<Self::Value> {
        let [a, b] = <[Value; 2]>::read(value)?;
        Some((A::read(&a)?, B::read(&b)?))
    }
}

/// One of two types, the first if both fit. They must differ in more than their unit.
#[derive(Clone, Copy)]
pub enum Either<A, B> {
    First(A),
    Second(B),
}

impl<A: Param, B: Param> Param for Either<A, B> {
    type Value = Either<A::Value, B::Value>;

    fn ty() -> Type {
        Type::OneOf([A::ty().alternatives(), B::ty().alternatives()].concat())
    }

    fn read(value: &Value) -> Option<Self::Value> {
        A::read(value).map(Either::First).or_else(|| B::read(value).map(Either::Second))
    }
}
