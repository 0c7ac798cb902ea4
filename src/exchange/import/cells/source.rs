//! A file's bytes, unpacked if it is gzipped, with their start at hand before the rest is read.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use flate2::bufread::MultiGzDecoder;

use super::sheet::{self, Sheet};
use super::xes;
use crate::exchange::import::error::ImportFault;
use crate::support::control::Control;
use crate::support::disk::{self, DiskError};
use crate::support::encoding::decode;

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];
/// Enough for the comments that may stand before the root of XML.
const START_BYTES: u64 = 1 << 16;

pub enum Contents {
    Log(Sheet),
    Bytes(Vec<u8>),
}

/// XES is read as a stream, and all else at once.
pub fn read(
    path: &Path,
    stated: Option<&'static Encoding>,
    control: &Control,
) -> Result<Contents, ImportFault> {
    let unreadable = |cause| {
        ImportFault::Disk(
            DiskError::Read {
                path: path.into(),
                cause,
            }
            .to_string(),
        )
    };
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    let mut packed = BufReader::with_capacity(1 << 16, &file);
    let is_gzipped = packed
        .fill_buf()
        .map_err(unreadable)?
        .starts_with(&GZIP_MARK);
    let failed = |cause: io::Error| {
        if is_gzipped {
            ImportFault::BrokenGzip(cause.to_string())
        } else {
            unreadable(cause)
        }
    };
    let mut rest: Box<dyn BufRead> = if is_gzipped {
        Box::new(BufReader::with_capacity(
            1 << 16,
            MultiGzDecoder::new(packed),
        ))
    } else {
        Box::new(packed)
    };
    let mut bytes = Vec::new();
    rest.by_ref()
        .take(START_BYTES)
        .read_to_end(&mut bytes)
        .map_err(failed)?;

    if xes::is_xes(&decode(&bytes, stated).text) {
        if size > xes::MOST_BYTES {
            return Err(ImportFault::too_many_megabytes(xes::MOST_BYTES));
        }
        let progress = || (&file).stream_position().unwrap_or(0) as f64 / size.max(1) as f64;
        let encoding = stated.unwrap_or_else(|| xml_encoding(&bytes));
        let all = bytes.as_slice().chain(rest);
        return xes::sheet(all, encoding, &disk::file_name(path), progress, control)
            .map(Contents::Log);
    }
    if size <= sheet::MOST_BYTES {
        rest.take(sheet::MOST_BYTES)
            .read_to_end(&mut bytes)
            .map_err(failed)?;
    }
    if size.max(bytes.len() as u64) > sheet::MOST_BYTES {
        return Err(ImportFault::too_many_megabytes(sheet::MOST_BYTES));
    }
    Ok(Contents::Bytes(bytes))
}

/// An editor changes a file's encoding and leaves its declaration, so the bytes go first.
fn xml_encoding(start: &[u8]) -> &'static Encoding {
    let whole_tags = start
        .iter()
        .rposition(|&byte| byte == b'>')
        .map_or(0, |last| last + 1);
    let decoded = decode(&start[..whole_tags], None);
    let declared = || {
        let declaration = decoded.text.split("?>").next()?;
        let label = declaration
            .split_once("encoding")?
            .1
            .split(['"', '\''])
            .nth(1)?;
        Encoding::for_label(label.as_bytes()).filter(|it| it.is_ascii_compatible())
    };
    let is_open = decoded.is_assumed || decoded.encoding == UTF_8 && decoded.text.is_ascii();
    declared()
        .filter(|&it| is_open && it != UTF_8)
        .unwrap_or(decoded.encoding)
}
