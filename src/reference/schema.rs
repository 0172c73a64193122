//! A JSON Schema for the TOML form, from the node declarations.

use serde_json::{Map, Value as Json, json};

use crate::data::Edition;
use crate::declare::{Declaration, Parameter};
use crate::types::{Kind, Type};
use crate::{nodes, reference};

/// Any value may be a string that spells an expression, or a table with `expr` or `op`.
fn value(ty: &Type) -> Json {
    let mut natural: Vec<_> = (ty.alternatives().iter())
        .flat_map(|ty| match (ty, ty.kind()) {
            (Type::Any, _) => vec!["number", "boolean", "array"],
            (Type::List(_) | Type::Tuple(_), _) => vec!["array"],
            (_, Some(Kind::Bool)) => vec!["boolean"],
            (_, Some(Kind::Int)) => vec!["integer"],
            (_, Some(Kind::NUMBER | Kind::Variable(_))) => vec!["number"],
            _ => Vec::new(),
        })
        .chain(["string", "object"])
        .collect();
    natural.sort_unstable();
    natural.dedup();
    match ty.words() {
        [] => json!({ "type": natural }),
        words => json!({ "anyOf": [{ "enum": words }, { "type": natural }] }),
    }
}

fn property(param: &Parameter) -> Json {
    let mut property = value(&param.ty);
    let default = param
        .default(Edition::LATEST)
        .map(|default| format!(" By default, `{default}`."))
        .unwrap_or_default();
    property["description"] = format!(
        "{} It takes {}.{default}",
        reference::meaning(param, Edition::LATEST).replace('\n', " "),
        reference::accepts(param)
    )
    .into();
    property
}

fn call(node: &Declaration) -> Json {
    let mut properties: Map<_, _> =
        node.params.iter().map(|param| (param.name.to_owned(), property(param))).collect();
    properties.extend(node.params.first().map(|first| ("input".to_owned(), property(first))));
    properties.extend([
        ("op".to_owned(), json!({ "description": node.summary() })),
        ("doc".to_owned(), json!({ "type": "string" })),
    ]);
    json!({ "properties": properties, "additionalProperties": false })
}

pub fn schema() -> Json {
    let table = |properties: Json, required: &[&str]| json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false });
    let (text, any) = (json!({ "type": "string" }), value(&Type::Any));
    let reference = |name: &str| json!({ "$ref": format!("#/definitions/{name}") });
    let when_op = |node: &Declaration| json!({ "if": { "properties": { "op": { "const": node.name } }, "required": ["op"] }, "then": reference(&format!("node.{}", node.name)) });
    let statement = |default: &str| {
        let is_explicit = json!({ "anyOf": [{ "required": ["op"] }, { "required": ["expr"] }] });
        json!({ "type": "array", "items": { "type": "object", "if": is_explicit, "then": reference("node"), "else": reference(&format!("node.{default}")) } })
    };
    let mut definitions: Map<_, _> = nodes::built_in()
        .public()
        .map(|node| (format!("node.{}", node.name), call(node)))
        .collect();
    let names: Vec<_> = nodes::built_in().public().map(|node| node.name).collect();
    let node = json!({
        "properties": { "op": { "description": "A node, or a function of the recipe's or an import's.", "anyOf": [{ "enum": names }, text] }, "expr": any },
        "anyOf": [{ "not": { "type": "object" } }, { "required": ["op"] }, { "required": ["expr"] }],
        "allOf": nodes::built_in().public().map(when_op).collect::<Vec<_>>(),
    });
    definitions.insert("node".to_owned(), node);

    let whole = value(&Type::Scalar(Kind::Int));
    let param = table(
        json!({ "value": any, "range": { "type": "array", "minItems": 2, "maxItems": 2 }, "type": text, "doc": text }),
        &["value"],
    );
    let function = table(
        json!({ "params": { "type": "array", "items": text }, "returns": text, "body": text, "doc": text }),
        &["body"],
    );
    let mut schema = table(
        json!({
            "edition": { "enum": Vec::from_iter(Edition::all().map(Edition::number)) },
            "imports": { "type": "array", "items": { "anyOf": [text, table(json!({ "path": text, "as": text }), &["path"])] } },
            "terrain": table(json!({ "extent": { "type": ["string", "array", "object"] }, "resolution": whole, "seed": whole, "like": value(&Type::Text), "longitude": value(&Type::Text), "latitude": value(&Type::Text), "epsg": whole, "wrap": { "type": ["boolean", "string"] } }), &[]),
            "params": { "type": "object", "additionalProperties": { "anyOf": [{ "not": { "type": "object" } }, param] } },
            "functions": { "type": "object", "additionalProperties": function },
            "nodes": { "type": "object", "additionalProperties": reference("node") },
            "asserts": { "type": "array", "items": table(json!({ "that": any, "message": value(&Type::Text) }), &["that"]) },
            "reports": { "anyOf": [{ "type": "object" }, statement("report")] },
            "exports": statement("export"),
        }),
        &[],
    );
    (schema["$schema"], schema["title"], schema["definitions"]) = (
        "http://json-schema.org/draft-07/schema#".into(),
        "Relevo recipe".into(),
        definitions.into(),
    );
    schema
}
