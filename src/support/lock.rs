//! Taking a lock without the risk of waiting for ever.

use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Result};

const PATIENCE: Duration = Duration::from_secs(5);

/// Locks, or gives up after a while: after `fork`, a thread that no longer exists may hold the lock.
#[inline]
pub(crate) fn patiently<T>(mutex: &Mutex<T>) -> Result<MutexGuard<'_, T>> {
    mutex.try_lock().or_else(|_| wait_for(mutex))
}

#[cold]
fn wait_for<T>(mutex: &Mutex<T>) -> Result<MutexGuard<'_, T>> {
    let start = Instant::now();
    loop {
        match mutex.try_lock() {
            Ok(guard) => return Ok(guard),
            Err(TryLockError::Poisoned(poisoned)) => return Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => match start.elapsed() {
                waited if waited < Duration::from_millis(2) => std::thread::yield_now(),
                waited if waited < PATIENCE => std::thread::sleep(Duration::from_micros(50)),
                _ => {
                    let cause =
                        "another thread has held the handle's lock for 5 seconds, or held it when the process forked";
                    return Err(Error::new(ErrorKind::Busy, cause));
                }
            },
        }
    }
}
