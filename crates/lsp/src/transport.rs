//! Messages on a stream. `lsp_server`'s own reader stops at the first malformed one.

use std::borrow::Cow;
use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// The most bytes of a message: a file of the largest size, with every character escaped.
const MAX_LENGTH: u64 = 8 * tyfam_source::MAX_FILE_SIZE as u64;
const MAX_HEADER_LINE: u64 = 4096;

/// A message that cannot be understood, as the response that says so.
pub(crate) struct Malformed(pub(crate) Value);

fn malformed(id: Value, code: ErrorCode, message: String) -> Malformed {
    Malformed(
        json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } }),
    )
}

/// The length that the next headers give, if any. The outer `None` is the end of the stream.
fn read_headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    let mut length = None;
    let mut has_begun = false;
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_LINE).read_until(b'\n', &mut line).ok().filter(|&it| it > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // What is left of a message whose length was wrong comes before the next header.
        match line.rsplit_once("content-length:") {
            Some((_, number)) => length = number.trim().parse().ok(),
            None if line.trim().is_empty() && has_begun => return Some(length),
            None => {}
        }
        has_begun |= !line.trim().is_empty();
    }
}

/// The first of the private characters that stand for halves of surrogate pairs, which no string can hold.
/// Each takes one unit of UTF-16, as a half does.
pub(crate) const FIRST_HALF: u32 = 0xE000;

/// JSON in which each escaped half of a surrogate pair that is alone has a stand-in.
fn with_stand_ins(json: &str) -> Cow<'_, str> {
    let unit = |at: usize| u32::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut mended = Cow::Borrowed(json);
    let mut next = 0;
    for (at, _) in json.match_indices('\\') {
        if at < next {
            continue;
        }
        next = at + 2;
        match unit(at) {
            Some(0xD800..0xDC00) if matches!(unit(at + 6), Some(0xDC00..0xE000)) => next = at + 12,
            Some(half @ 0xD800..0xE000) => {
                mended
                    .to_mut()
                    .replace_range(at + 2..at + 6, &format!("{:04X}", FIRST_HALF + half - 0xD800));
            }
            _ => {}
        }
    }
    mended
}

/// The next message, or `None` at the end of the stream.
pub(crate) fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let unreadable = |why: String| Some(Err(malformed(Value::Null, ErrorCode::ParseError, why)));
    let Some(length) = read_headers(input)?.filter(|&it| it <= MAX_LENGTH) else {
        return unreadable("a message needs a `Content-Length` of at most 128 MiB".to_owned());
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&it| it as u64 == length)?;
    let value: Value = match serde_json::from_str(&with_stand_ins(&String::from_utf8_lossy(&body)))
    {
        Ok(value) => value,
        Err(error) => return unreadable(format!("a message is not JSON: {error}")),
    };
    let id =
        value.get("id").filter(|it| it.is_string() || it.is_number()).cloned().unwrap_or_default();
    let has_method = value.get("method").is_some();
    let has_id = value.get("id").is_some();
    // A request with a bad id or method would pass for a notification or a response.
    let is_whole = |message: &Message| match message {
        Message::Request(_) => has_method,
        Message::Response(_) => has_id && !has_method,
        Message::Notification(_) => has_method && !has_id,
    };
    let message = serde_json::from_value(value).ok().filter(is_whole);
    let why = "a message is no request, response or notification";
    Some(message.ok_or_else(|| malformed(id, ErrorCode::InvalidRequest, why.to_owned())))
}

pub(crate) fn write_value(output: &mut dyn Write, value: &Value) -> io::Result<()> {
    let text = value.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())?;
    output.flush()
}
