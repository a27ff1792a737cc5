"""Writing that leaves the old file or the new one, never a part of either."""

import errno
import os
import secrets
import stat
import tempfile
from pathlib import Path

from cnp_islands.errors import InputError

StrPath = str | os.PathLike[str]


def write_atomically(path: StrPath, content: bytes | str) -> None:
    """Text is stored as UTF-8. Raises OSError, with the old file intact."""
    data = content.encode() if isinstance(content, str) else content
    if _is_stream(Path(path)):
        Path(path).write_bytes(data)
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: StrPath) -> None:
    """Raise InputError now if `path` could not be written later."""
    target = Path(path)
    try:
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        if not _is_stream(target):
            tempfile.TemporaryFile(dir=Path(os.path.realpath(target)).parent).close()
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def _is_stream(path: Path) -> bool:
    """Renaming over a device or a pipe would replace it."""
    return path.is_char_device() or path.is_fifo()
