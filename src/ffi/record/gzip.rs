//! Writes a gzip file that is whole after every write, since a prover may end at any time without telling us.
//!
//! Each write ends with the stream's last block and checksum, and the next one goes over those. A pipe cannot go back,
//! so there each write is a gzip member of its own.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};

/// Deflate, with no name and no time, from an unknown system.
const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
/// A final block that is empty. It must start at a byte, as it does after a flush.
const LAST_BLOCK: [u8; 2] = [3, 0];
const ENDING_BYTES: i64 = 10;

pub(crate) struct Gzip {
    encoder: DeflateEncoder<Vec<u8>>,
    checksum: Crc,
    is_seekable: bool,
    /// Whether the file ends with a member that the next write continues.
    is_open: bool,
}

impl Gzip {
    pub(crate) fn new(file: &File) -> Self {
        let is_seekable = file.metadata().is_ok_and(|metadata| metadata.is_file());
        Self {
            encoder: DeflateEncoder::new(Vec::new(), Compression::fast()),
            checksum: Crc::new(),
            is_seekable,
            is_open: false,
        }
    }

    pub(crate) fn write(&mut self, file: &mut File, text: &[u8]) -> io::Result<()> {
        if self.is_open {
            file.seek(SeekFrom::Current(-ENDING_BYTES))?;
        } else {
            self.encoder.reset(HEADER.into())?;
            self.checksum.reset();
        }
        self.is_open = self.is_seekable;
        self.checksum.update(text);
        self.encoder.write_all(text)?;
        self.encoder.flush()?;
        let bytes = self.encoder.get_mut();
        bytes.extend(LAST_BLOCK);
        bytes.extend([self.checksum.sum(), self.checksum.amount()].into_iter().flat_map(u32::to_le_bytes));
        file.write_all(bytes.drain(..).as_slice())
    }
}
