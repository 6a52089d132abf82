//! From bytes to the text of one JSON object at a time, never reading past its end.

use super::ReadError;
use std::io::{self, BufRead, ErrorKind};

/// The longest text of one case or answer: room for a million variables, pretty-printed.
pub(crate) const MAX_BYTES: usize = 256 << 20;
const MAX_DEPTH: usize = 16;
const BYTE_ORDER_MARK: [u8; 3] = [0xEF, 0xBB, 0xBF];

#[derive(Clone, Copy)]
enum Encoding {
    Unknown,
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

/// The input as UTF-8. UTF-16 is known by its byte-order mark or by a zero in its first two bytes.
pub(super) struct Utf8<R> {
    bytes: io::Bytes<R>,
    encoding: Encoding,
    /// Decoded bytes, the next one last.
    ready: Vec<u8>,
}

impl<R: BufRead> Utf8<R> {
    pub fn new(input: R) -> Self {
        Utf8 { bytes: input.bytes(), encoding: Encoding::Unknown, ready: Vec::new() }
    }

    fn raw(&mut self) -> io::Result<Option<u8>> {
        self.bytes.next().transpose()
    }

    fn unit(&mut self, join: fn([u8; 2]) -> u16) -> io::Result<Option<u16>> {
        let Some(first) = self.raw()? else { return Ok(None) };
        Ok(Some(join([first, self.raw()?.ok_or_else(broken_utf16)?])))
    }

    fn decode(&mut self, unit: u16, join: fn([u8; 2]) -> u16) -> io::Result<()> {
        let second = if (0xD800..0xDC00).contains(&unit) { self.unit(join)? } else { None };
        let decoded = char::decode_utf16([unit].into_iter().chain(second)).next();
        let character = decoded.and_then(Result::ok).ok_or_else(broken_utf16)?;
        self.ready.extend(character.encode_utf8(&mut [0; 4]).bytes().rev());
        Ok(())
    }

    fn detect(&mut self) -> io::Result<()> {
        self.encoding = Encoding::Utf8;
        let Some(first) = self.raw()? else { return Ok(()) };
        let (join, second): (fn([u8; 2]) -> u16, _) = match (first, self.raw()?) {
            (0xFF, Some(second @ 0xFE)) | (1.., Some(second @ 0)) => (u16::from_le_bytes, second),
            (0xFE, Some(second @ 0xFF)) | (0, Some(second @ 1..)) => (u16::from_be_bytes, second),
            (_, second) => {
                self.ready.extend(second.into_iter().chain([first]));
                return Ok(());
            }
        };
        self.encoding = Encoding::Utf16(join);
        self.decode(join([first, second]), join)
    }
}

fn broken_utf16() -> io::Error {
    io::Error::new(ErrorKind::InvalidData, "the text is not valid UTF-16")
}

impl<R: BufRead> Iterator for Utf8<R> {
    type Item = io::Result<u8>;

    fn next(&mut self) -> Option<Self::Item> {
        let refilled = match self.encoding {
            _ if !self.ready.is_empty() => Ok(()),
            Encoding::Utf8 => return self.bytes.next(),
            Encoding::Unknown => self.detect(),
            Encoding::Utf16(join) => {
                self.unit(join).and_then(|unit| unit.map_or(Ok(()), |u| self.decode(u, join)))
            }
        };
        refilled.map(|()| self.ready.pop()).transpose()
    }
}

/// Cuts the input into its top-level objects, which may stand in an array.
pub(super) struct Objects<B> {
    bytes: B,
    line: usize,
    after_return: bool,
    /// The line on which the enclosing array opened.
    array: Option<usize>,
}

impl<B: Iterator<Item = io::Result<u8>>> Objects<B> {
    pub fn new(bytes: B) -> Self {
        Objects { bytes, line: 1, after_return: false, array: None }
    }

    /// The next byte, with every kind of line end turned into `\n`.
    fn byte(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            let byte = self.bytes.next().transpose();
            let byte = byte.map_err(|error| error_at(self.line, error.to_string()))?;
            let after_return = std::mem::replace(&mut self.after_return, byte == Some(b'\r'));
            match byte {
                Some(b'\n') if after_return => {}
                Some(b'\n' | b'\r') => {
                    self.line += 1;
                    return Ok(Some(b'\n'));
                }
                other => return Ok(other),
            }
        }
    }

    /// The next object, with the line on which it starts.
    pub fn next(&mut self) -> Result<Option<(usize, String)>, ReadError> {
        loop {
            match (self.byte()?, self.array) {
                (None, None) => return Ok(None),
                (None, Some(line)) => {
                    let cause = format!("the array that opens on line {line} is never closed");
                    return Err(error_at(self.line, cause));
                }
                (Some(b'{'), _) => return self.object().map(Some),
                (Some(b'['), None) => self.array = Some(self.line),
                (Some(b']'), Some(_)) => self.array = None,
                (Some(b','), Some(_)) | (Some(b' ' | b'\t' | b'\n'), _) => {}
                (Some(byte), _) if byte == BYTE_ORDER_MARK[0] => {
                    if [self.byte()?, self.byte()?] != [1, 2].map(|i| Some(BYTE_ORDER_MARK[i])) {
                        return Err(self.unexpected(byte));
                    }
                }
                (Some(byte), _) => return Err(self.unexpected(byte)),
            }
        }
    }

    fn unexpected(&self, byte: u8) -> ReadError {
        let found = match byte {
            b'[' => "an array nested in an array".into(),
            b'!'..=b'~' => format!("`{}`", char::from(byte)),
            _ => format!("the byte 0x{byte:02X}; the text must be UTF-8 or UTF-16"),
        };
        error_at(self.line, format!("expected a case, which is a JSON object, but found {found}"))
    }

    fn object(&mut self) -> Result<(usize, String), ReadError> {
        let start = self.line;
        let unclosed = |what| error_at(start, format!("invalid JSON: {what} is never closed"));
        let (mut text, mut depth, mut last) = (vec![b'{'], 1, b'{');
        let (mut in_string, mut escaped) = (false, false);
        while depth > 0 {
            let byte = self.byte()?.ok_or_else(|| unclosed("the case that starts here"))?;
            match byte {
                b'\n' if in_string => {
                    return Err(ReadError { line: self.line - 1, ..unclosed("a string") });
                }
                _ if escaped => escaped = false,
                b'\\' if in_string => escaped = true,
                b'"' => in_string = !in_string,
                _ if in_string => {}
                // No value can start here, so this is the next case. Do not wait for more input.
                b'{' if self.line > start
                    && (depth == 1 && last != b':' || !b":,[".contains(&last)) =>
                {
                    return Err(match text.last() {
                        Some(b'\n') => unclosed("the case that starts here"),
                        _ => {
                            error_at(self.line, "invalid JSON: a `,` or `}` is missing before `{`")
                        }
                    });
                }
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth -= 1,
                _ => {}
            }
            if depth > MAX_DEPTH {
                let cause = format!("the nesting is past the limit of {MAX_DEPTH} levels deep");
                return Err(error_at(self.line, cause));
            }
            if text.len() >= MAX_BYTES {
                let cause = format!("the case is past the size limit of {} MiB", MAX_BYTES >> 20);
                return Err(error_at(start, cause));
            }
            last = if byte.is_ascii_whitespace() { last } else { byte };
            text.push(byte);
        }
        String::from_utf8(text).map(|text| (start, text)).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = start + valid.iter().filter(|&&byte| byte == b'\n').count();
            error_at(line, "the text is not valid UTF-8: save the file as UTF-8 or UTF-16")
        })
    }
}

fn error_at(line: usize, cause: impl Into<String>) -> ReadError {
    ReadError { line, cause: cause.into() }
}
