//! Reading dumps.

use std::ffi::{CString, c_char};
use std::sync::Arc;

use super::boundary::out::{Out, answer};
use super::boundary::status::{c_path, guarded, required, sr_status};
use super::handle::sr_handle;
use super::statement::{Description, sr_statement};
use crate::support::grow::boxed;
use crate::text::{DumpReader, Statement};

/// A dump being read, by one thread at a time.
pub struct sr_dump {
    handle: Arc<sr_handle>,
    reader: DumpReader<'static>,
    /// The last statement, which `description` points into.
    statement: Option<Statement>,
    description: Description,
    warning: Option<CString>,
}

/// Opens a dump, plain or gzip, or standard input for "-". Its clauses will be built in `handle`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_dump_open(
    handle: *mut sr_handle,
    path: *const c_char,
    out_dump: *mut *mut sr_dump,
) -> sr_status {
    let open = || {
        // SAFETY: the contract of the C ABI.
        let (handle, path) = unsafe { (sr_handle::share(handle)?, c_path(path)?) };
        let (reader, description) = (DumpReader::open(path)?, Description::default());
        let dump = sr_dump { handle, reader, statement: None, description, warning: None };
        Ok(Box::into_raw(boxed(dump)?))
    };
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_dump, "out_dump", open) }
}

/// Reads the next statement, which is valid until the next call, or gives NULL at the end. An error names the file, the
/// line, the column and the cause, and ends the reading.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_dump_next(
    dump: Option<&mut sr_dump>,
    out_statement: *mut *const sr_statement,
) -> sr_status {
    guarded(|| {
        // SAFETY: the contract of the C ABI.
        let (dump, out_statement) = (required(dump, "dump")?, unsafe { Out::new(out_statement, "out_statement") }?);
        let reader = &mut dump.reader;
        dump.statement = dump.handle.build(|call| reader.next(call.terms, &mut *call.handle.names.lock()?))?;
        let Some(statement) = &dump.statement else {
            dump.warning = dump.warning.take().or_else(|| CString::new(reader.warning()?).ok());
            out_statement.write(std::ptr::null());
            return Ok(());
        };
        out_statement.write(dump.description.describe(statement, reader)?);
        Ok(())
    })
}

/// After the end: a message if the dump was cut off within a statement, and otherwise NULL. The reader owns it.
#[unsafe(no_mangle)]
pub extern "C" fn sr_dump_warning(dump: Option<&sr_dump>) -> *const c_char {
    dump.and_then(|dump| dump.warning.as_ref()).map_or(std::ptr::null(), |warning| warning.as_ptr())
}

/// Closes a dump, or does nothing for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sr_dump_free(dump: Option<Box<sr_dump>>) {
    drop(dump);
}
