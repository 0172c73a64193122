//! Serves the page to this machine alone. There are a few fixed routes, and none reads a file.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;

use super::OnAction;
use super::board::Board;
use super::connections::{Connection, Connections};
use crate::diag::Problem;

const DEFAULT_PORT: u16 = 7353;
const LONGEST_REQUEST: usize = 64 << 10;
/// A failure to accept, as when no file can be opened, would come again at once.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(20);
const SCRIPT: &str = "text/javascript";
const TEXT: &str = "text/plain";

const ASSETS: [(&str, &str, &str); 11] = [
    ("/", "text/html", include_str!("page/index.html")),
    ("/style.css", "text/css", include_str!("page/style.css")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/controls.js", SCRIPT, include_str!("page/controls.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
    ("/graph.js", SCRIPT, include_str!("page/graph.js")),
    ("/map.js", SCRIPT, include_str!("page/map.js")),
    ("/paint.js", SCRIPT, include_str!("page/paint.js")),
    ("/scene.js", SCRIPT, include_str!("page/scene.js")),
    ("/vendor/three.js", SCRIPT, include_str!("page/vendor/three.js")),
    ("/vendor/LICENSE", TEXT, include_str!("page/vendor/LICENSE")),
];

const HEADERS: &str = "Cache-Control: no-store\r\nConnection: close\r\nX-Content-Type-Options: nosniff\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Content-Security-Policy: default-src 'self'; img-src 'self' data:; frame-ancestors 'none'\r\n";

struct Server {
    port: u16,
    board: Arc<Board>,
    on_action: OnAction,
}

pub fn start(
    port: Option<u16>,
    board: Arc<Board>,
    on_action: OnAction,
) -> Result<SocketAddr, Problem> {
    let bind = |port| {
        TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .and_then(|listener| Ok((listener.local_addr()?, listener)))
    };
    let (address, listener) =
        port.map_or_else(|| bind(DEFAULT_PORT).or_else(|_| bind(0)), bind).map_err(|error| {
            Problem::error(format!("cannot listen on port {}: {error}", port.unwrap_or(0)))
                .hint("choose another with `--port`")
        })?;
    let server = Arc::new(Server { port: address.port(), board, on_action });
    std::thread::spawn(move || {
        let mut connections = Connections::default();
        for stream in listener.incoming() {
            let Ok(stream) = stream else {
                std::thread::sleep(PAUSE_AFTER_FAILURE);
                continue;
            };
            let connection = connections.admit(stream, || server.board.wake());
            let server = server.clone();
            // A browser that goes away mid-request is no error of ours.
            drop(std::thread::Builder::new().spawn(move || server.answer(&connection)));
        }
    });
    Ok(address)
}

fn send(mut stream: &TcpStream, status: &str, kind: &str, body: &[u8]) -> io::Result<()> {
    let charset = if kind.starts_with("text/") { "; charset=utf-8" } else { "" };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}{charset}\r\nContent-Length: {}\r\n{HEADERS}\r\n",
        body.len()
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(body)
}

fn refuse(stream: &TcpStream, status: &str) -> io::Result<()> {
    send(stream, status, TEXT, status.as_bytes())
}

fn header<'a>(request: &httparse::Request<'_, 'a>, name: &str) -> Option<&'a str> {
    let header = request.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name))?;
    Some(std::str::from_utf8(header.value).unwrap_or("?"))
}

impl Server {
    fn answer(&self, connection: &Connection) -> io::Result<()> {
        let mut stream = &connection.stream;
        stream.set_read_timeout(Some(Duration::from_secs(10)))?;
        stream.set_write_timeout(Some(Duration::from_secs(30)))?;
        let (mut bytes, mut chunk) = (Vec::new(), [0; 4096]);
        loop {
            let count = stream.read(&mut chunk)?;
            bytes.extend(&chunk[..count]);
            let mut headers = [httparse::EMPTY_HEADER; 64];
            let mut request = httparse::Request::new(&mut headers);
            let Ok(status) = request.parse(&bytes) else {
                return refuse(stream, "400 Bad Request");
            };
            let length = header(&request, "content-length")
                .map_or(0, |length| length.parse().unwrap_or(usize::MAX));
            match status {
                _ if bytes.len().max(length) > LONGEST_REQUEST => {
                    return refuse(stream, "413 Content Too Large");
                }
                httparse::Status::Complete(head) if bytes.len() >= head + length => {
                    connection.note_request();
                    return self.route(connection, &request, &bytes[head..][..length]);
                }
                _ if count == 0 => return Ok(()),
                _ => {}
            }
        }
    }

    /// Another site's page can send requests here, and can give its own name our address.
    fn is_from_our_page(&self, request: &httparse::Request) -> bool {
        let is_ours = |host: &str| {
            ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{}", self.port))
        };
        let origin_is_ours = header(request, "origin")
            .is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_ours));
        header(request, "host").is_some_and(is_ours) && origin_is_ours
    }

    fn route(
        &self,
        connection: &Connection,
        request: &httparse::Request,
        body: &[u8],
    ) -> io::Result<()> {
        let stream = &connection.stream;
        if !self.is_from_our_page(request) {
            return refuse(stream, "403 Forbidden");
        }
        let target = request.path.unwrap_or_default();
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        match (request.method.unwrap_or_default(), path) {
            ("GET", "/state") => {
                let seen = query.strip_prefix("after=").and_then(|version| version.parse().ok());
                let state = self.board.next(seen, || connection.is_dismissed());
                send(stream, "200 OK", "application/json", state.as_bytes())
            }
            ("GET", "/array") => match self.board.array(query) {
                Some(array) => send(stream, "200 OK", "application/octet-stream", &array),
                None => refuse(stream, "404 Not Found"),
            },
            ("GET", _) => match ASSETS.iter().find(|asset| asset.0 == path) {
                Some((_, kind, text)) => send(stream, "200 OK", kind, text.as_bytes()),
                None => refuse(stream, "404 Not Found"),
            },
            // A form on another site cannot send this type.
            ("POST", "/action") if header(request, "content-type") == Some("application/json") => {
                match serde_json::from_slice(body) {
                    Ok(action) => {
                        (self.on_action)(action);
                        send(stream, "200 OK", "application/json", b"{}")
                    }
                    Err(_) => refuse(stream, "400 Bad Request"),
                }
            }
            _ => refuse(stream, "405 Method Not Allowed"),
        }
    }
}
