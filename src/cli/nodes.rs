//! `relevo nodes`.

use super::terminal;
use crate::diag::{Problem, did_you_mean, table};
use crate::{Failure, nodes, reference};

/// List the nodes, or describe one
#[derive(clap::Args)]
pub struct Nodes {
    /// A node, such as `noise`
    name: Option<String>,
    /// Print JSON: an array of nodes, or the one that is named
    #[arg(long)]
    json: bool,
    /// Print a JSON Schema for recipes in TOML
    #[arg(long, conflicts_with_all = ["name", "json"])]
    schema: bool,
}

impl Nodes {
    pub fn run(self) -> Result<(), Failure> {
        let mut all = nodes::built_in()
            .families()
            .iter()
            .flat_map(|family| family.public().map(move |node| (family, node)));
        match (&self.name, self.json) {
            _ if self.schema => {
                terminal::print(format_args!("{:#}", crate::reference::schema::schema()))
            }
            (None, true) => terminal::print(
                all.map(|(family, node)| reference::to_json(family, node))
                    .collect::<serde_json::Value>(),
            ),
            (None, false) => {
                for family in nodes::built_in().families() {
                    let rows: Vec<_> = family
                        .public()
                        .map(|node| [format!("  {:16}", node.name), node.summary()])
                        .collect();
                    terminal::print(format_args!("{}\n{}", family.title, table(&rows)));
                }
                terminal::print("`relevo nodes NAME` describes one.");
            }
            (Some(name), json) => {
                let (family, node) = all.find(|(_, node)| node.name == name).ok_or_else(|| {
                    let hint = did_you_mean(name, nodes::built_in().public().map(|node| node.name));
                    Failure::about(
                        name,
                        Problem::error(format!("there is no node `{name}`")).hints(hint),
                    )
                })?;
                terminal::print(if json {
                    reference::to_json(family, node).to_string()
                } else {
                    reference::text(node).trim_end().to_owned()
                });
            }
        }
        Ok(())
    }
}
