//! The file that a handle records to.
//!
//! Each call is written at once, unbuffered: provers leave by `_exit` or are killed, and the last calls are often the
//! ones of interest. For the same reason a forked child inherits no pending bytes, and closing writes nothing.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use super::gzip::Gzip;
use crate::support::hash::FastMap;
use crate::support::lock::Lock;
use crate::text::writer::DumpWriter;
use crate::{Error, ErrorKind, Result};

/// One dump file, and what it has been told so far.
pub(crate) struct Recording {
    /// The path that the user gave, from which a forked child derives its own.
    given: PathBuf,
    path: PathBuf,
    file: File,
    compressor: Option<Gzip>,
    process: u32,
    pub(crate) writer: DumpWriter,
    /// The number in this dump of each set that it has seen, by serial.
    pub(crate) sets: FastMap<u64, u64>,
    pub(crate) sets_numbered: u64,
    pub(crate) current_set: u64,
}

#[derive(Default)]
struct State {
    recording: Option<Recording>,
    failure: Option<Error>,
}

pub(crate) struct Recorder {
    is_on: AtomicBool,
    /// A statement could not be written because the lock could not be had.
    was_locked_out: AtomicBool,
    state: Lock<State>,
}

/// `run.sr.gz` with the tag `7` is `run.7.sr.gz`. A pipe or a device has no such sibling, and cannot be shared.
fn tagged(path: &Path, tag: u64) -> Result<PathBuf> {
    // `/dev/stdout` may lead to a regular file.
    if path.parent() == Some(Path::new("/dev")) || path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let cause = "it is no regular file, so it only serves the first handle of the first process";
        return Err(cannot_record(path, &io::Error::other(cause)));
    }
    let (mut stem, mut suffix) = (path.to_owned(), String::new());
    for extension in ["gz", "sr"] {
        if stem.extension().is_some_and(|found| found == extension) {
            stem.set_extension("");
            suffix = format!(".{extension}{suffix}");
        }
    }
    stem.as_mut_os_string().push(format!(".{tag}{suffix}"));
    Ok(stem)
}

/// Opens and empties a file, unless another handle or process is recording to it.
fn take_over(path: &Path) -> io::Result<Option<File>> {
    let file = OpenOptions::new().write(true).create(true).truncate(false).open(path)?;
    if file.metadata()?.is_file() {
        if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return Ok(None);
        }
        file.set_len(0)?;
    }
    Ok(Some(file))
}

fn cannot_record(path: &Path, error: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot record to {}: {error}", path.display()))
}

impl Recording {
    /// Starts the dump `path`, or one with the process id added if that is in use.
    fn open(given: &Path, mut path: PathBuf) -> Result<Self> {
        let process = std::process::id();
        let file = loop {
            match take_over(&path).map_err(|error| cannot_record(&path, &error))? {
                Some(file) => break file,
                None => path = tagged(&path, process.into())?,
            }
        };
        let is_gzip = path.extension().is_some_and(|extension| extension == "gz");
        let mut recording = Self {
            given: given.to_owned(),
            path,
            compressor: is_gzip.then(|| Gzip::new(&file)),
            file,
            process,
            writer: DumpWriter::new(),
            sets: FastMap::default(),
            sets_numbered: 0,
            current_set: 0,
        };
        recording.flush().map(|()| recording)
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        let text = self.writer.text.as_bytes();
        let outcome = match &mut self.compressor {
            None => self.file.write_all(text),
            Some(compressor) => compressor.write(&mut self.file, text),
        };
        self.writer.clear();
        outcome.map_err(|error| cannot_record(&self.path, &error))
    }
}

impl Drop for Recording {
    fn drop(&mut self) {
        // Closing would not release the lock while a forked child has the file open.
        if self.process == std::process::id() {
            self.file.unlock().ok();
        }
    }
}

/// The id of the process that loaded the library. Any other is a forked worker.
fn first_process() -> u32 {
    static FIRST: AtomicU32 = AtomicU32::new(0);

    extern "C" fn note() {
        FIRST.compare_exchange(0, std::process::id(), Relaxed, Relaxed).ok();
    }

    // The loader calls it, since a prover may fork its workers before it first calls the library.
    #[used]
    #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
    #[cfg_attr(all(unix, not(target_vendor = "apple")), unsafe(link_section = ".init_array"))]
    static ON_LOAD: extern "C" fn() = note;

    // Calling it through the static keeps that in a statically linked host.
    std::hint::black_box(&ON_LOAD)();
    FIRST.load(Relaxed)
}

impl Recorder {
    /// A recorder that obeys `SATSR_DUMP`. A failure to start must not stop the proof, so it is kept for `status`.
    pub(crate) fn from_environment() -> Result<Self> {
        static HANDLES: AtomicU64 = AtomicU64::new(0);

        let Some(given) = std::env::var_os("SATSR_DUMP").filter(|path| !path.is_empty()).map(PathBuf::from) else {
            return Self::new(State::default());
        };
        let (handle, process) = (HANDLES.fetch_add(1, Relaxed) + 1, std::process::id());
        let open = || {
            let given = if handle > 1 { tagged(&given, handle)? } else { given };
            Recording::open(
                &given,
                if process == first_process() { given.clone() } else { tagged(&given, process.into())? },
            )
        };
        let state = match open() {
            Ok(recording) => State { recording: Some(recording), failure: None },
            Err(error) => State { recording: None, failure: Some(error) },
        };
        Self::new(state)
    }

    fn new(state: State) -> Result<Self> {
        Ok(Self { is_on: state.recording.is_some().into(), was_locked_out: false.into(), state: Lock::new(state)? })
    }

    #[inline(always)]
    pub(crate) fn is_on(&self) -> bool {
        self.is_on.load(Relaxed)
    }

    pub(crate) fn start(&self, path: &Path) -> Result<()> {
        let mut state = self.state.lock()?;
        if let Some(recording) = state.recording.as_ref().filter(|recording| recording.process == std::process::id()) {
            return Err(Error::invalid(format!("the handle is already recording to {}", recording.path.display())));
        }
        *state = State { recording: Some(Recording::open(path, path.to_owned())?), failure: None };
        self.was_locked_out.store(false, Relaxed);
        self.is_on.store(true, Relaxed);
        Ok(())
    }

    pub(crate) fn stop(&self) -> Result<()> {
        let mut state = self.state.lock()?;
        self.is_on.store(false, Relaxed);
        state.recording = None;
        drop(state);
        self.status()
    }

    pub(crate) fn status(&self) -> Result<()> {
        if self.was_locked_out.load(Relaxed) {
            return Err(Error::busy(
                "the recording stopped: another thread kept its lock, or held it when the process forked",
            ));
        }
        self.state.lock()?.failure.clone().map_or(Ok(()), Err)
    }

    /// Lets `write` add statements to this process's dump. Any failure ends the recording.
    pub(crate) fn record(&self, write: impl FnOnce(&mut Recording) -> Result<()>) {
        let Ok(mut state) = self.state.lock() else {
            self.was_locked_out.store(true, Relaxed);
            return self.is_on.store(false, Relaxed);
        };
        let Some(recording) = &mut state.recording else { return };
        let attempt = || {
            if recording.process != std::process::id() {
                *recording = Recording::open(&recording.given, tagged(&recording.given, std::process::id().into())?)?;
            }
            write(recording).and_then(|()| recording.flush())
        };
        if let Err(error) = attempt() {
            *state = State { recording: None, failure: Some(error) };
            self.is_on.store(false, Relaxed);
        }
    }
}
