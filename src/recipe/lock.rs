//! Lock files: what a recipe built, in few enough lines to commit and review.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use toml::Table;

use crate::declare::{Node, Op, Shape, WrittenFile};
use crate::diag::{Problem, Span};
use crate::graph::{Graph, NodeIndex, Program};
use crate::nodes::fields::Fingerprint;
use crate::run::{Store, manifest};
use crate::types::Kind;
use crate::value::{InputFile, Port, Primitive, Term, Value};
use crate::{Backend, Build, BuildOptions, Compiled, Failure, FailureKind};

const VERSION: u32 = 1;
const HEADING: &str =
    "# Written by `relevo lock`. `relevo build --locked` fails if anything here differs.\n";
/// Hexadecimal digits of each hash.
const DIGITS: usize = 24;
/// Git may change the line endings of these.
const TEXT_EXTENSIONS: [&str; 11] =
    ["asc", "xyz", "txt", "csv", "json", "geojson", "prj", "wld", "tfw", "pgw", "jgw"];

#[derive(Serialize, Deserialize)]
struct Lock {
    version: u32,
    edition: u32,
    terrain: Table,
    #[serde(default)]
    params: Table,
    #[serde(default)]
    inputs: Table,
    /// Inputs before their readers, so that the first to differ is the cause.
    #[serde(default)]
    nodes: Table,
    #[serde(default)]
    outputs: Table,
}

/// A named value, and the scalars that stand for its samples.
struct Witness {
    name: String,
    span: Span,
    ports: Vec<Port>,
}

/// `a.terrain.lock` for `a.terrain`.
pub fn path_for(recipe: &Path) -> PathBuf {
    recipe.with_added_extension("lock")
}

fn short(hash: impl ToString) -> toml::Value {
    hash.to_string()[..DIGITS].into()
}

impl Compiled {
    /// Builds on the CPU, and gives the text of the recipe's lock with the build.
    pub(crate) fn lock(&mut self, options: &BuildOptions) -> Result<(String, Build), Failure> {
        let mut lock = self.before_building()?;
        let (witnesses, options) = self.add_witnesses(options);
        let build = self.build_inspected(&options, &mut |store, files| {
            lock.record(&witnesses, store, files);
            Vec::new()
        })?;
        Ok((format!("{HEADING}{}", toml::to_string(&lock).unwrap_or_default()), build))
    }

    /// Builds on the CPU, and writes nothing unless all is as the lock file says.
    pub(crate) fn build_locked(
        &mut self,
        path: &Path,
        options: &BuildOptions,
    ) -> Result<Build, Failure> {
        let refuse =
            |compiled: &Self, problem| compiled.failure(FailureKind::Refused, vec![problem]);
        let locked = Lock::read(path).map_err(|problem| refuse(self, problem))?;
        let mut lock = self.before_building()?;
        if let Some(problem) = lock.first_difference(&locked, 3, &[]) {
            return Err(refuse(self, problem));
        }
        let (witnesses, options) = self.add_witnesses(options);
        self.build_inspected(&options, &mut |store, files| {
            lock.record(&witnesses, store, files);
            lock.first_difference(&locked, 5, &witnesses).into_iter().collect()
        })
    }

    fn before_building(&self) -> Result<Lock, Failure> {
        let program = &self.program;
        let grid = program.terrain.grid;
        let terrain = [
            ("extent", toml::Value::from(grid.extent().to_vec())),
            ("size", grid.map_size().map(|side| side as i64).to_vec().into()),
            ("seed", (program.terrain.seed as i64).into()),
        ];
        let mut inputs = Table::new();
        for file in
            program.live_nodes().into_iter().flat_map(|node| program.graph[node].input_files())
        {
            let hash = hash_input(&file)
                .map_err(|error| self.failure(FailureKind::Error, vec![file.unreadable(error)]))?;
            // Imports in different folders may spell different files alike.
            let name = manifest::portable_path(&file.written);
            let mut names =
                (1..).map(
                    |count| if count == 1 { name.to_owned() } else { format!("{name} ({count})") },
                );
            let free = names.find(|name| inputs.get(name).is_none_or(|other| *other == hash));
            inputs.insert(free.unwrap_or_default(), hash);
        }
        Ok(Lock {
            version: VERSION,
            edition: program.edition.number(),
            terrain: terrain.into_iter().map(|(key, value)| (key.to_owned(), value)).collect(),
            params: program
                .params
                .iter()
                .map(|param| (param.name.clone(), manifest::portable(&param.value).into()))
                .collect(),
            inputs,
            nodes: Table::new(),
            outputs: Table::new(),
        })
    }

    /// Adds a fingerprint of each named field that the build computes.
    fn add_witnesses(&mut self, options: &BuildOptions) -> (Vec<Witness>, BuildOptions) {
        let live = self.program.live_nodes();
        let Program { graph, names, .. } = &mut self.program;
        let read: BTreeSet<Port> =
            live.iter().flat_map(|&node| graph[node].inputs.clone()).collect();
        let discardable = discardable(graph, &live);
        let mut values: Vec<(String, Value)> = Vec::new();
        for named in names.iter() {
            values.push((named.name.clone(), named.value.principal()));
            if let Value::Record(record) = &named.value {
                let members = record
                    .members
                    .iter()
                    .skip(1)
                    .filter(|member| member.1.ports().iter().any(|port| read.contains(port)));
                values
                    .extend(members.map(|(member, value)| {
                        (format!("{}.{member}", named.name), value.clone())
                    }));
            }
        }
        let is_sound = |port: &Port| {
            live.binary_search(&port.node).is_ok() && !discardable.contains(&port.node)
        };
        values.retain(|(_, value)| {
            matches!(value, Value::Number(..) | Value::Color(_))
                && !value.ports().is_empty()
                && value.ports().iter().all(is_sound)
        });
        values.sort_by_key(|(_, value)| value.ports().into_iter().max());

        let mut witnesses = Vec::new();
        for (name, value) in values {
            let origin = graph[value.ports()[0].node].origin.clone();
            let mut fingerprint = |port: Port| {
                if graph.shape(port) != Shape::Field {
                    return vec![port];
                }
                let op = Op::Call {
                    declaration: Fingerprint::declaration(),
                    arguments: vec![Value::Number(Kind::NUMBER, Term::Field(port))],
                };
                let origin = std::sync::Arc::new(crate::value::Origin {
                    op: "lock",
                    step_of: None,
                    span: origin.span,
                    binding: Some(name.as_str().into()),
                    caller: None,
                });
                let node = graph.add(op, graph[port.node].resolution, &origin);
                [0, 1].map(|slot| Port { node, slot }).into()
            };
            let ports = value.ports().into_iter().flat_map(&mut fingerprint).collect();
            witnesses.push(Witness { name, span: origin.span, ports });
        }
        let also = witnesses.iter().flat_map(|witness| witness.ports.clone()).collect();
        (witnesses, BuildOptions { also, ..options.clone().backend(Backend::Cpu) })
    }
}

/// Arithmetic that may hold a NaN which a later `if` discards. Hashing it would fail the build.
fn discardable(graph: &Graph, live: &[NodeIndex]) -> BTreeSet<NodeIndex> {
    let is_select =
        |node| matches!(graph[node].op, Op::Primitive { primitive: Primitive::Select, .. });
    let is_arithmetic =
        |&node: &NodeIndex| graph[node].declaration().is_none() || graph[node].is_pointwise();
    let (mut suspect, mut guarded) = (BTreeSet::new(), BTreeSet::new());
    for node in live.iter().copied().filter(is_arithmetic) {
        let inherits =
            !is_select(node) && graph[node].inputs.iter().any(|port| suspect.contains(&port.node));
        suspect.extend((inherits || graph[node].op.may_fail()).then_some(node));
    }
    for node in live.iter().rev().copied().filter(is_arithmetic) {
        let mut readers =
            graph.readers(node).filter(|reader| live.binary_search(reader).is_ok()).peekable();
        let is_guarded = readers.peek().is_some()
            && readers.all(|reader| is_select(reader) || guarded.contains(&reader));
        guarded.extend(is_guarded.then_some(node));
    }
    &suspect & &guarded
}

fn hash_input(file: &InputFile) -> std::io::Result<toml::Value> {
    let mut hasher = blake3::Hasher::new();
    for path in file.with_sidecars() {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if TEXT_EXTENSIONS.contains(&extension.as_str()) {
            hasher.update(crate::formats::text::decode(std::fs::read(path)?).as_bytes());
        } else {
            hasher.update_reader(std::fs::File::open(path)?)?;
        }
    }
    Ok(short(hasher.finalize()))
}

impl Lock {
    fn read(path: &Path) -> Result<Self, Problem> {
        let name = path.display();
        let remedy = "write it with `relevo lock`";
        let bytes = std::fs::read(path).map_err(|error| {
            Problem::error(format!("cannot read the lock `{name}`: {error}")).hint(remedy)
        })?;
        let damaged = |error: toml::de::Error| {
            Problem::error(format!("the lock `{name}` is damaged: {}", error.message()))
                .hint(remedy)
        };
        let table: Table = crate::formats::text::decode(bytes).parse().map_err(damaged)?;
        match table.get("version").and_then(toml::Value::as_integer) {
            Some(version) if version > VERSION.into() => Err(Problem::error(format!(
                "the lock `{name}` is of version {version}, which needs a later relevo"
            ))),
            _ => table.try_into().map_err(damaged),
        }
    }

    fn record(&mut self, witnesses: &[Witness], store: &Store, files: &[WrittenFile]) {
        let hash = |witness: &Witness| {
            let bytes: Vec<_> = witness
                .ports
                .iter()
                .filter_map(|port| store[port].as_number())
                .flat_map(f64::to_le_bytes)
                .collect();
            (witness.name.clone(), short(blake3::hash(&bytes)))
        };
        self.nodes = witnesses.iter().map(hash).collect();
        let outputs: std::collections::BTreeMap<_, _> =
            files.iter().map(|file| (file.path.clone(), short(&file.samples_hash))).collect();
        self.outputs = outputs.into_iter().collect();
    }

    fn sections(&self) -> [(&'static str, &Table); 5] {
        [
            ("the input", &self.inputs),
            ("the terrain's", &self.terrain),
            ("the param", &self.params),
            ("the node", &self.nodes),
            ("the output", &self.outputs),
        ]
    }

    /// Compares the first so many sections.
    fn first_difference(
        &self,
        locked: &Lock,
        sections: usize,
        witnesses: &[Witness],
    ) -> Option<Problem> {
        let remedy = "if the change is meant, run `relevo lock` and commit the lock";
        if self.edition != locked.edition {
            return Some(
                Problem::error(format!(
                    "the edition is {}, but the lock's is {}",
                    self.edition, locked.edition
                ))
                .hint(remedy),
            );
        }
        self.sections().into_iter().zip(locked.sections()).take(sections).find_map(
            |((what, now), (_, then))| {
                let name =
                    now.keys().chain(then.keys()).find(|name| now.get(*name) != then.get(*name))?;
                let shown = |value: &toml::Value| {
                    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
                };
                let message = match (now.get(name), then.get(name)) {
                    (Some(now), Some(then)) => format!(
                        "{what} `{name}` differs from the lock: it is {}, and was {}",
                        shown(now),
                        shown(then)
                    ),
                    (Some(_), None) => format!("{what} `{name}` is not in the lock"),
                    _ => format!("{what} `{name}` is in the lock, but not in this build"),
                };
                let witness =
                    witnesses.iter().find(|witness| what == "the node" && witness.name == *name);
                Some(
                    Problem::error(message)
                        .at(witness.map_or(Span::DETACHED, |witness| witness.span))
                        .hint(remedy),
                )
            },
        )
    }
}
