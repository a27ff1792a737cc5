"""The bytes of a file or of standard input, unpacked if they are compressed."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from typing import BinaryIO

from cnp_islands.errors import InputError
from cnp_islands.formats.text import limits

_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or an Excel workbook; unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    rb"(?s).{257}ustar[ \0]": "a tar archive; take the graph file out of it",
}


def read_bytes(path: str, name: str) -> bytes:
    try:
        if path == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError(f"{name}: nothing is piped in")
            data = _read_bounded(sys.stdin.buffer, name)
        else:
            with open(path, "rb") as file:
                data = _read_bounded(file, name)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    data = _unpack(data, name)
    for signature, kind in _NOT_TEXT.items():
        if re.match(signature, data):
            raise InputError(f"{name}: this is {kind}")
    return data


def _unpack(data: bytes, name: str) -> bytes:
    try:
        if data.startswith(b"\x1f\x8b"):
            return _read_bounded(gzip.GzipFile(fileobj=io.BytesIO(data)), name)
        if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", data):
            return _read_bounded(bz2.BZ2File(io.BytesIO(data)), name)
        if data.startswith(b"\xfd7zXZ\0"):
            return _read_bounded(lzma.LZMAFile(io.BytesIO(data)), name)
    except EOFError:
        raise InputError(f"{name}: the compressed file is cut short") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name}: the compressed file is damaged: {error}") from None
    return data


def _read_bounded(stream: BinaryIO | io.BufferedIOBase, name: str) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(1 << 22):
        size += len(chunk)
        if size > limits.MAX_BYTES:
            raise InputError(f"{name}: holds more than the limit of {limits.MAX_BYTES:,} bytes unpacked")
        chunks.append(chunk)
    return b"".join(chunks)
