//! `relevo nodes`.

use super::terminal;
use crate::check::{self, foreign_name};
use crate::data::Edition;
use crate::declare::{Declaration, Family};
use crate::diag::{Problem, did_you_mean, table};
use crate::reference::standard::{self, StandardFunction};
use crate::{Failure, nodes, reference};

/// List the nodes and the standard library, or describe one
#[derive(clap::Args)]
pub struct Nodes {
    /// A node such as `noise`, a function such as `volcano`, or a module such as `std.plants`
    name: Option<String>,
    /// Print JSON: an array of nodes, or what is named; `std` names the whole standard library
    #[arg(long)]
    json: bool,
    /// Print a JSON Schema for recipes in TOML
    #[arg(long, conflicts_with_all = ["name", "json"])]
    schema: bool,
}

fn built_in() -> impl Iterator<Item = (&'static Family, &'static Declaration)> {
    let families = nodes::built_in().families().iter();
    families.flat_map(|family| family.public().map(move |node| (family, node)))
}

fn row(name: &str, summary: String) -> [String; 2] {
    [format!("  {name:16}"), summary]
}

fn list_standard(functions: &[StandardFunction]) -> String {
    let module = |functions: &[StandardFunction]| {
        let rows: Vec<_> = functions.iter().map(|one| row(one.name(), one.summary())).collect();
        format!("import std.{}\n{}\n", functions[0].module, table(&rows))
    };
    functions.chunk_by(|a, b| a.module == b.module).map(module).collect()
}

fn list_all() -> String {
    let family = |family: &Family| {
        let rows: Vec<_> = family.public().map(|node| row(node.name, node.summary())).collect();
        format!("{}\n{}\n", family.title, table(&rows))
    };
    nodes::built_in().families().iter().map(family).collect::<String>()
        + &list_standard(&standard::functions(Edition::LATEST))
        + "`relevo nodes NAME` describes one."
}

fn describe(name: &str, json: bool) -> Result<String, Problem> {
    if let Some((family, node)) = built_in().find(|(_, node)| node.name == name) {
        return Ok(if json {
            reference::to_json(family, node).to_string()
        } else {
            reference::text(node)
        });
    }
    let mut functions = standard::functions(Edition::LATEST);
    let path = name.strip_prefix("std.").unwrap_or(name);
    let is_it = |one: &&StandardFunction| {
        one.name() == path || path.split_once('.') == Some((one.module, one.name()))
    };
    if let Some(function) = functions.iter().find(is_it) {
        return Ok(if json { function.to_json().to_string() } else { function.text() });
    }
    if name == "std" || check::standard::names().any(|module| module == path) {
        functions.retain(|one| name == "std" || one.module == path);
        let all = functions.iter().map(StandardFunction::to_json);
        return Ok(if json {
            serde_json::Value::from_iter(all).to_string()
        } else {
            list_standard(&functions)
        });
    }
    let names =
        functions.iter().map(StandardFunction::name).chain(built_in().map(|(_, node)| node.name));
    let hint = foreign_name(name).or_else(|| did_you_mean(name, names));
    Err(Problem::error(format!("there is no node `{name}`")).hints(hint))
}

impl Nodes {
    pub fn run(self) -> Result<(), Failure> {
        let text = match &self.name {
            _ if self.schema => format!("{:#}", reference::schema::schema()),
            None if self.json => {
                let all = built_in().map(|(family, node)| reference::to_json(family, node));
                serde_json::Value::from_iter(all).to_string()
            }
            None => list_all(),
            Some(name) => {
                describe(name, self.json).map_err(|problem| Failure::about(name, problem))?
            }
        };
        terminal::print(text.trim_end());
        Ok(())
    }
}
