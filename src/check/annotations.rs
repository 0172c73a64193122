//! Types as a recipe writes them.

use super::Checker;
use crate::declare::Registry;
use crate::diag::{Problem, bail, did_you_mean};
use crate::syntax::ast::TypeName;
use crate::types::{Kind, Type};

impl Checker<'_> {
    pub(super) fn annotation(&mut self, written: &TypeName) -> Type {
        resolve(written, &self.loaded.registry)
            .unwrap_or_else(|problem| self.report(problem.at(written.span)).ty())
    }
}

fn resolve(written: &TypeName, registry: &Registry) -> Result<Type, Problem> {
    let name = written.name.text.as_str();
    let argument = written
        .argument
        .as_deref()
        .map(|inner| resolve(inner, registry).map_err(|problem| problem.at(inner.span)));
    Ok(match (name, argument.transpose()?) {
        ("List", Some(item)) => Type::List(Box::new(item)),
        ("Field", Some(Type::Scalar(kind))) => Type::Field(kind.in_field()),
        ("Varying", Some(Type::Scalar(kind))) => Type::Varying(kind),
        ("Field" | "Varying", Some(other)) => bail!("a field cannot hold `{other}`"),
        ("Field" | "Varying" | "List", None) => {
            bail!("`{name}` needs the type of what it holds"; hint: "write `{name}<Length>`, for example")
        }
        (_, None) => simple(name, registry)?,
        (_, Some(_)) => bail!("`{}` takes no `<...>`", simple(name, registry)?),
    })
}

fn simple(name: &str, registry: &Registry) -> Result<Type, Problem> {
    let scalars = Kind::NAMED.map(|(name, kind)| (name, Type::Scalar(kind)));
    let plain = [("Text", Type::Text), ("Output", Type::Output), ("Any", Type::Any)];
    if let Some((_, ty)) = scalars.iter().chain(&plain).find(|known| known.0 == name) {
        return Ok(ty.clone());
    }
    registry.named_types().get(name).cloned().ok_or_else(|| {
        let names = scalars
            .iter()
            .chain(&plain)
            .map(|known| known.0)
            .chain(registry.named_types().keys().copied());
        let meant = if matches!(name, "Float" | "f32" | "f64") { "Number" } else { name };
        Problem::error(format!("unknown type `{name}`"))
            .hints(did_you_mean(meant, names.chain(["Field", "List"])))
    })
}
