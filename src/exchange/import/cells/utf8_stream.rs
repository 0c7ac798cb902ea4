//! Bytes in any encoding as a stream of UTF-8 that knows its line.

use std::io::{self, BufRead, Read};

use encoding_rs::{CoderResult, Decoder, Encoding};

const CHUNK: usize = 1 << 16;

pub struct Utf8Stream<R> {
    bytes: R,
    decoder: Decoder,
    is_finished: bool,
    chunk: String,
    consumed: usize,
    lines_before_chunk: u64,
}

impl<R> Utf8Stream<R> {
    /// A byte-order mark wins over `encoding`.
    pub fn new(bytes: R, encoding: &'static Encoding) -> Self {
        Self {
            bytes,
            decoder: encoding.new_decoder(),
            is_finished: false,
            chunk: String::with_capacity(CHUNK),
            consumed: 0,
            lines_before_chunk: 0,
        }
    }

    /// Counted from 1.
    pub fn line(&self) -> u64 {
        let consumed = &self.chunk.as_bytes()[..self.consumed];
        1 + self.lines_before_chunk + consumed.iter().filter(|&&byte| byte == b'\n').count() as u64
    }
}

impl<R: BufRead> BufRead for Utf8Stream<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.chunk.len() && !self.is_finished {
            self.lines_before_chunk = self.line() - 1;
            self.chunk.clear();
            self.consumed = 0;
            let bytes = self.bytes.fill_buf()?;
            let is_last = bytes.is_empty();
            let (result, read, _) = self
                .decoder
                .decode_to_string(bytes, &mut self.chunk, is_last);
            self.bytes.consume(read);
            self.is_finished = is_last && result == CoderResult::InputEmpty;
        }
        Ok(&self.chunk.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: BufRead> Read for Utf8Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
