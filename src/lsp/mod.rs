//! The language server. Each request checks the document afresh, which takes milliseconds.

mod analysis;
mod completion;
mod cursor;
mod hover;
mod index;
mod navigation;
mod rename;
mod text;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, Exit, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    Completion, Formatting, GotoDefinition, HoverRequest, References, Rename, Request as _,
    SignatureHelpRequest,
};
use lsp_types::{
    CompletionOptions, OneOf, Position, PositionEncodingKind, PublishDiagnosticsParams,
    ServerCapabilities, SignatureHelpOptions, TextDocumentContentChangeEvent, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::check;
use analysis::Analysis;

#[derive(Default, Clone)]
struct Server {
    /// The text of open documents, which stands in for their files.
    open: check::Text,
    /// As the client spells them.
    uris: BTreeMap<PathBuf, String>,
}

/// What the server reads of any message. The protocol's own types would refuse a client that
/// leaves out a `version`, or a space unescaped in a URI.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Params {
    text_document: Document,
    position: Position,
    content_changes: Vec<TextDocumentContentChangeEvent>,
    new_name: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Document {
    uri: String,
    text: String,
}

fn capabilities() -> ServerCapabilities {
    let each = |characters: &str| Some(characters.chars().map(String::from).collect());
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: each(".(:>"),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: each("(,:"),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

pub fn serve() -> Result<(), Box<dyn Error + Send + Sync>> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(json!(capabilities()))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Notification(notification) => {
                for note in server.take_note(notification) {
                    connection.sender.send(note.into())?;
                }
            }
            Message::Response(_) => {}
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

impl Server {
    /// Every open document is checked again, since it may import the one that changed.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Vec<Notification> {
        let Ok(Params { text_document: Document { uri, text }, content_changes, .. }) =
            serde_json::from_value(params)
        else {
            return Vec::new();
        };
        let (path, mut notes) = (text::path_of(&uri), Vec::new());
        match method.as_str() {
            DidOpenTextDocument::METHOD => {
                self.open.insert(path.clone(), text);
                self.uris.insert(path.clone(), uri);
            }
            DidChangeTextDocument::METHOD => {
                if let Some(document) = self.open.get_mut(&path) {
                    for change in &content_changes {
                        text::apply(document, change.range, &change.text);
                    }
                }
            }
            DidCloseTextDocument::METHOD => {
                notes.push(self.publish(&uri, Vec::new()));
                self.open.remove(&path);
                self.uris.remove(&path);
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {}
            _ => return notes,
        }
        let mut documents: Vec<_> = self.uris.iter().collect();
        documents.sort_by_key(|document| *document.0 != path);
        for (path, uri) in documents {
            notes.push(self.publish(uri, Analysis::of(self, path).diagnostics()));
        }
        notes
    }

    fn publish(&self, uri: &str, diagnostics: Vec<lsp_types::Diagnostic>) -> Notification {
        let params = PublishDiagnosticsParams::new(text::parse_uri(uri), diagnostics, None);
        Notification::new(PublishDiagnostics::METHOD.to_owned(), self.to_json(params))
    }

    fn answer(&self, Request { id, method, params }: Request) -> Response {
        let params = match serde_json::from_value::<Option<Params>>(params) {
            Ok(params) => params.unwrap_or_default(),
            Err(error) => {
                return Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string());
            }
        };
        let analysis = Analysis::of(self, &text::path_of(&params.text_document.uri));
        let offset =
            analysis.source().map_or(0, |source| text::offset_of(&source.text, params.position));
        let result = match method.as_str() {
            Completion::METHOD => json!(completion::complete(&analysis, offset)),
            SignatureHelpRequest::METHOD => json!(hover::signature_help(&analysis, offset)),
            HoverRequest::METHOD => json!(hover::hover(&analysis, offset)),
            GotoDefinition::METHOD => self.to_json(navigation::definition(&analysis, offset)),
            References::METHOD => self.to_json(navigation::references(&analysis, offset)),
            Rename::METHOD => match rename::rename(&analysis, offset, &params.new_name) {
                Ok(edit) => self.to_json(edit),
                Err(why) => return Response::new_err(id, ErrorCode::RequestFailed as i32, why),
            },
            Formatting::METHOD => json!(analysis.formatting()),
            _ => {
                let message = format!("relevo does not answer `{method}`");
                return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
            }
        };
        Response::new_ok(id, result)
    }

    /// A message, with the URIs of open documents as the client spells them.
    fn to_json(&self, message: impl Serialize) -> Json {
        let mut json = json!(message);
        for spelled in self.uris.values() {
            let escaped = text::parse_uri(spelled);
            if escaped.as_str() != spelled {
                json = replaced(json, escaped.as_str(), spelled);
            }
        }
        json
    }
}

/// `json` with `new` for each string or key that is `old`.
fn replaced(json: Json, old: &str, new: &str) -> Json {
    let text = |text: String| if text == old { new.to_owned() } else { text };
    match json {
        Json::String(string) => text(string).into(),
        Json::Array(items) => items.into_iter().map(|item| replaced(item, old, new)).collect(),
        Json::Object(members) => {
            members.into_iter().map(|(key, value)| (text(key), replaced(value, old, new))).collect()
        }
        other => other,
    }
}
