//! The nodes that a recipe can call.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::{Body, Declaration};
use crate::diag::{Problem, bail};
use crate::types::{Choices, ObjectType, Type};

/// An entry in a family's list of nodes.
pub type Declare = fn() -> &'static Declaration;

/// Nodes that belong together, and share a page of the reference.
#[derive(Clone, Copy)]
pub struct Family {
    pub name: &'static str,
    pub title: &'static str,
    pub nodes: &'static [Declare],
}

impl Family {
    fn all(&self) -> impl Iterator<Item = &'static Declaration> + use<> {
        self.nodes.iter().map(|declare| declare())
    }

    /// The nodes that recipes can call.
    pub fn public(&self) -> impl Iterator<Item = &'static Declaration> + use<> {
        self.all().filter(|node| !node.hidden)
    }
}

/// Each loaded recipe holds one. It starts as the built-in nodes, and more can join it.
#[derive(Clone, Default)]
pub struct Registry {
    families: Vec<Family>,
    by_name: BTreeMap<&'static str, &'static Declaration>,
    /// Worked out on first use, since most recipes name no type of a node's.
    types: OnceLock<BTreeMap<&'static str, Type>>,
}

impl Registry {
    /// Adds a family, or nothing if one of its names is taken.
    pub fn extend(&mut self, family: Family) -> Result<(), Problem> {
        let mut added = BTreeMap::new();
        for node in family.all() {
            if self.by_name.contains_key(node.name) || added.insert(node.name, node).is_some() {
                bail!("two nodes are called `{}`", node.name);
            }
        }
        self.by_name.extend(added);
        self.families.push(family);
        self.types = OnceLock::new();
        Ok(())
    }

    pub fn families(&self) -> &[Family] {
        &self.families
    }

    /// Every node, hidden ones too, in the order of the reference.
    pub fn all(&self) -> impl Iterator<Item = &'static Declaration> + use<'_> {
        self.families.iter().flat_map(Family::all)
    }

    pub fn public(&self) -> impl Iterator<Item = &'static Declaration> + use<'_> {
        self.families.iter().flat_map(Family::public)
    }

    pub fn find(&self, name: &str) -> Option<&'static Declaration> {
        self.by_name.get(name).copied()
    }

    /// An object's members: `soils.color` calls the hidden node `soils_color`. The first is what
    /// the object stands for where a field is expected.
    pub fn members(
        &self,
        object: &'static ObjectType,
    ) -> impl Iterator<Item = (&'static str, &'static Declaration)> + use<'_> {
        let prefix = object.name.to_ascii_lowercase() + "_";
        let takes_it = move |node: &&Declaration| {
            node.hidden && node.params.first().is_some_and(|param| param.ty == Type::Object(object))
        };
        let member =
            move |node: &'static Declaration| Some((node.name.strip_prefix(&prefix)?, node));
        self.all().filter(takes_it).filter_map(member)
    }

    /// The types that declarations bring into the language, by name.
    pub fn named_types(&self) -> &BTreeMap<&'static str, Type> {
        self.types.get_or_init(|| {
            let mut types = BTreeMap::new();
            let mut add = |ty: &Type| match ty {
                Type::Choice(Choices { name, .. }) | Type::Object(ObjectType { name, .. }) => {
                    drop(types.insert(*name, ty.clone()))
                }
                Type::Settings(name) => drop(types.insert(*name, ty.clone())),
                _ => {}
            };
            for node in self.public() {
                node.params.iter().for_each(|param| param.ty.walk(&mut add));
                node.result_type().walk(&mut add);
                if let Body::Settings(name) = node.body {
                    add(&Type::Settings(name));
                }
            }
            types
        })
    }
}
