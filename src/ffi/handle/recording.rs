//! Starting and stopping a recording.

use std::ffi::c_char;

use super::sr_handle;
use crate::ffi::boundary::status::{c_path, guarded, required, sr_status};

/// Starts writing every check, query and change, with its answer, to a dump that `sr_replay` reproduces. What the sets
/// already hold is written too. A path that ends in `.gz` is compressed. A forked child, or a handle that finds
/// the file being recorded to, puts the process id before the extension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_record_start(handle: *mut sr_handle, path: *const c_char) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    // SAFETY: the contract of the C ABI.
    guarded(|| required(handle, "handle")?.recorder.start(&unsafe { c_path(path) }?))
}

/// Ends the recording, if any, and returns what `sr_record_status` would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_record_stop(handle: *mut sr_handle) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| required(handle, "handle")?.recorder.stop())
}

/// `SR_OK`, or the error that ended the last recording early, such as a full disk. No other call fails for that reason.
#[unsafe(no_mangle)]
pub extern "C" fn sr_record_status(handle: Option<&sr_handle>) -> sr_status {
    guarded(|| required(handle, "handle")?.recorder.status())
}
