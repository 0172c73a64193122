//! The two macros that declarations are written with.

/// Declares a node, and a struct that holds its arguments by name.
///
/// ```text
/// node! {
///     /// Smooths a field.
///     Blur = blur(
///         /// What to smooth.
///         field: FieldOf<T>,
///         /// How far each sample spreads.
///         radius: Length = "100m" where "0m..",
///     ) -> FieldOf<T>;
///     .example("ground |> blur(300m)").kernel()
/// }
/// ```
///
/// A default that a later edition changes is `= "100m" => edition 2: "60m"`.
///
/// Several results go in braces, in place of the arrow: `{ /** doc */ height: FieldOf<Length> }`.
macro_rules! node {
    (
        $(#[doc = $doc:literal])*
        $Node:ident = $name:ident($(
            $(#[doc = $param_doc:literal])*
            $param:ident: $Param:ty $(= $default:literal)? $(=> edition $edition:literal: $later:literal)* $(where $range:literal)?
        ),* $(,)?)
        $(-> $Only:ty)?
        $({$($(#[doc = $result_doc:literal])* $result:ident: $Result:ty),+ $(,)?})?;
        $(.$option:ident($($argument:expr),* $(,)?))+
    ) => {
        // A formula reads its arguments by name, not through the struct.
        #[allow(dead_code)]
        pub struct $Node {
            $(pub $param: <$Param as $crate::declare::params::Param>::Value,)*
        }

        impl $crate::declare::Node for $Node {
            const TYPE_NAME: &'static str = stringify!($Node);

            fn declaration() -> &'static $crate::declare::Declaration {
                use $crate::declare::{Builder, Declaration, Outcome};
                static DECLARATION: std::sync::LazyLock<Declaration> = std::sync::LazyLock::new(|| {
                    let params = vec![$($crate::declare::Parameter::new::<$Param>(
                        stringify!($param), &[$($param_doc),*], &[$((1, $default),)? $(($edition, $later)),*], &[$($range)?],
                    )),*];
                    let results = vec![
                        $(Outcome::new::<$Only>("", &[]))?
                        $($(Outcome::new::<$Result>(stringify!($result), &[$($result_doc),*])),+)?
                    ];
                    Builder::<$Node>::new(stringify!($name), &[$($doc),*], params, results)
                        $(.$option($($argument),*))+
                });
                &DECLARATION
            }

            fn read(arguments: &[$crate::value::Value]) -> Result<Self, $crate::declare::Unready> {
                let [$($param),*] = arguments else { unreachable!("the checker fills in every argument") };
                Ok(Self {$(
                    $param: <$Param as $crate::declare::params::Param>::read($param)
                        .ok_or($crate::declare::Unready(stringify!($param)))?,
                )*})
            }
        }
    };
}

/// Declares an enum whose variants a recipe names by bare words.
///
/// ```text
/// choice! { Edges { Open = open, Closed = closed } }
/// ```
macro_rules! choice {
    ($(#[$meta:meta])* $Choice:ident { $($(#[$variant_meta:meta])* $Variant:ident = $word:ident),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $Choice { $($(#[$variant_meta])* $Variant),+ }

        impl From<$Choice> for $crate::value::Value {
            fn from(choice: $Choice) -> Self {
                Self::Choice($Choice::CHOICES, $Choice::CHOICES.words[choice as usize])
            }
        }

        impl $Choice {
            const CHOICES: &$crate::types::Choices =
                &$crate::types::Choices { name: stringify!($Choice), words: &[$(stringify!($word)),+] };
        }

        impl $crate::declare::params::Param for $Choice {
            type Value = Self;

            fn ty() -> $crate::types::Type {
                $crate::types::Type::Choice(Self::CHOICES)
            }

            fn read(value: &$crate::value::Value) -> Option<Self> {
                match value {
                    $($crate::value::Value::Choice(_, stringify!($word)) => Some(Self::$Variant),)+
                    _ => None,
                }
            }
        }
    };
}

pub(crate) use {choice, node};
