//! Statuses and messages, and the wrapper that keeps panics from the host.

use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{Error, ErrorKind, Result};

/// `SR_OK` or one of `SR_ERROR_*`. After an error all state is as it was, and `sr_last_error` names the cause.
pub type sr_status = u32;

/// Success.
pub const SR_OK: sr_status = 0;
/// A required pointer is NULL.
pub const SR_ERROR_NULL: sr_status = 1;
/// No live term, literal or stored clause has this id.
pub const SR_ERROR_UNKNOWN_ID: sr_status = 2;
/// A term stands where a literal belongs, or the reverse.
pub const SR_ERROR_WRONG_KIND: sr_status = 3;
/// A symbol is used with two arities.
pub const SR_ERROR_ARITY: sr_status = 4;
/// The set already holds this id.
pub const SR_ERROR_DUPLICATE_ID: sr_status = 5;
/// Another argument makes no sense.
pub const SR_ERROR_INVALID: sr_status = 6;
/// One of `SR_MAX_*` is exceeded.
pub const SR_ERROR_LIMIT: sr_status = 7;
/// Memory ran out.
pub const SR_ERROR_OUT_OF_MEMORY: sr_status = 8;
/// Text does not parse.
pub const SR_ERROR_SYNTAX: sr_status = 9;
/// A file cannot be read or written.
pub const SR_ERROR_IO: sr_status = 10;
/// The call conflicts with another one in progress.
pub const SR_ERROR_BUSY: sr_status = 11;
/// The caller's buffer is too small. The length that it needs has been written.
pub const SR_ERROR_CAPACITY: sr_status = 12;
/// A bug in satsr. Free the handle, and please report the message.
pub const SR_ERROR_INTERNAL: sr_status = 13;

const MESSAGE_BYTES: usize = 1024;

thread_local! {
    // A plain array needs no allocation and no destructor, so it works when memory is out and while a thread exits.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// The message of this thread's last error, or "". It is valid until the thread's next error.
#[unsafe(no_mangle)]
pub extern "C" fn sr_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

#[cold]
fn fail(status: sr_status, message: &str) -> sr_status {
    // The cause comes last, after a path that may be long.
    let start = (message.len().saturating_sub(MESSAGE_BYTES - 1)..).find(|&start| message.is_char_boundary(start));
    let (kept, mut bytes) = (&message.as_bytes()[start.unwrap_or(0)..], [0; MESSAGE_BYTES]);
    bytes[..kept.len()].copy_from_slice(kept);
    MESSAGE.set(bytes);
    status
}

#[cold]
fn report(error: &Error) -> sr_status {
    let status = match error.kind() {
        ErrorKind::Null => SR_ERROR_NULL,
        ErrorKind::UnknownId => SR_ERROR_UNKNOWN_ID,
        ErrorKind::WrongKind => SR_ERROR_WRONG_KIND,
        ErrorKind::Arity => SR_ERROR_ARITY,
        ErrorKind::DuplicateId => SR_ERROR_DUPLICATE_ID,
        ErrorKind::Invalid => SR_ERROR_INVALID,
        ErrorKind::Limit => SR_ERROR_LIMIT,
        ErrorKind::OutOfMemory => SR_ERROR_OUT_OF_MEMORY,
        ErrorKind::Syntax => SR_ERROR_SYNTAX,
        ErrorKind::Io => SR_ERROR_IO,
        ErrorKind::Busy => SR_ERROR_BUSY,
        ErrorKind::Capacity => SR_ERROR_CAPACITY,
    };
    fail(status, error.message())
}

/// Runs the body of an exported function.
#[inline(always)]
pub(crate) fn guarded(body: impl FnOnce() -> Result<()>) -> sr_status {
    let body = AssertUnwindSafe(|| body().map_or_else(|error| report(&error), |()| SR_OK));
    catch_unwind(body).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        fail(SR_ERROR_INTERNAL, message.unwrap_or("internal error"))
    })
}

#[cold]
fn null(name: &str) -> Error {
    Error::new(ErrorKind::Null, format!("`{name}` is NULL"))
}

#[inline(always)]
pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| null(name))
}

/// # Safety
/// `start` is NULL or valid for reading `length` values during `'a`.
#[inline(always)]
pub(crate) unsafe fn slice<'a, T>(start: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    // No array is this long, but a negative length would be.
    crate::limits::require(length, u32::MAX as usize / 2, "elements in an array")?;
    match (start.is_null(), length) {
        // SAFETY: the caller's promise.
        (false, _) => Ok(unsafe { std::slice::from_raw_parts(start, length) }),
        (true, 0) => Ok(&[]),
        (true, _) => Err(null(name)),
    }
}

/// # Safety
/// `text` is NULL or a C string that lives during `'a`.
pub(crate) unsafe fn c_string<'a>(text: *const c_char, name: &str) -> Result<&'a [u8]> {
    // SAFETY: the caller's promise.
    if text.is_null() { Err(null(name)) } else { Ok(unsafe { CStr::from_ptr(text) }.to_bytes()) }
}

/// A path from C: any bytes on Unix, and UTF-8 elsewhere.
///
/// # Safety
/// As for [`c_string`].
pub(crate) unsafe fn c_path(path: *const c_char) -> Result<std::path::PathBuf> {
    // SAFETY: the caller's promise.
    let bytes = unsafe { c_string(path, "path") }?;
    #[cfg(unix)]
    return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into());
    #[cfg(not(unix))]
    return Ok(String::from_utf8_lossy(bytes).into_owned().into());
}
