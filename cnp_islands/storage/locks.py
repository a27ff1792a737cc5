"""A lock that a killed holder does not keep, on file systems with flock and without."""

import errno
from pathlib import Path

import filelock

LEASE_SECONDS = 20.0
_NO_FLOCK = (errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP)


def take_lock(path: Path, wait: float = 0) -> filelock.BaseFileLock:
    """Raises filelock.Timeout if a living process holds it."""
    try:
        # filelock's own fallback is a marker that only the holder's host can tell is stale.
        lock: filelock.BaseFileLock = filelock.FileLock(path, fallback_to_soft=False)
        lock.acquire(timeout=wait)
    except OSError as error:
        if error.errno not in _NO_FLOCK:
            raise
        lock = filelock.SoftFileLease(path.with_name(f"{path.name}.lease"), lease_duration=LEASE_SECONDS)
        lock.acquire(timeout=max(wait, 1.5 * LEASE_SECONDS))  # only watching shows that it is not renewed
    return lock


def is_lost(lock: filelock.BaseFileLock) -> bool:
    """A lease passes to another process if its holder was suspended for longer than it lasts."""
    return isinstance(lock, filelock.SoftFileLease) and lock.compromise is not None
