"""The one place where bytes become text."""

import codecs
import os
import re

from cnp_islands.errors import InputError
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.unpacking import name_of, read_bytes
from cnp_islands.formats.text.wording import quoted

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_EXPORT = "which is not read; export GraphML or an edge list"
_NOT_TEXT = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "a zip archive or an Excel workbook, where text is expected",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7-Zip or RAR archive; unpack it first",
    rb"(?s).{257}ustar[ \0]": "a tar archive; take the graph file out of it",
    rb"MATLAB \d\.\d MAT-file": f"a MATLAB .mat file, {_EXPORT}",
    rb"\x89HDF|CDF[\x01\x02]": f"HDF5 or netCDF, {_EXPORT}",
    rb"PAR1[\x00-\x1f]|ARROW1\0": f"Parquet or Arrow, {_EXPORT}",
    rb"\x93NUMPY": f"a NumPy array file, {_EXPORT}",
    rb"\x80[\x02-\x05]": f"a Python pickle, {_EXPORT}",
    rb"RD[AX][23]\n|X\n\0\0\0": f"R data, {_EXPORT}",
    rb"SQLite format 3|\0\0\x27\x0a": f"a database or a shapefile, {_EXPORT}",
    rb"%PDF-\d": f"PDF, {_EXPORT}",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
# Western text has few accents in a row and no symbols inside words; other code pages read as cp1252 do.
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|[A-Za-z][\x82-\x84\x86-\x89\xa3-\xa6\xb3\xb9][a-z]"
)
_CODE_FENCE = re.compile(r"\A(\s*)```[\w-]* *(\n.*\n)```\s*\Z", re.DOTALL)


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file however it was saved or packed, with every line ended by a line feed."""
    name = name_of(os.fspath(path))
    return decode(read_bytes(os.fspath(path), name), name).text


def decode(
    data: bytes,
    name: str,
    *,
    encoding: str | None = None,
    code_page: str | None = None,
    remedy: str = "save it as UTF-8",
) -> Document:
    """`encoding` overrules detection; `code_page` is only for a file that turns out not to be Unicode."""
    for signature, kind in _NOT_TEXT.items():
        if re.match(signature, data):
            raise InputError(f"{name}: this is {kind}")
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    codec = marked or encoding or _evident_encoding(data) or code_page
    notices: tuple[str, ...] = ()
    if codec is None:
        _refuse_unless_western(data, name, remedy)
        codec = "cp1252"
        notices = (f"{name}: not UTF-8, so read as Windows-1252; if names look wrong, {remedy}",)
    try:
        text = _with_line_feeds(data.decode(codec))
    except UnicodeDecodeError as error:
        line = _line_at(data, error.start, codec)
        remedy = "its byte-order mark says it is, so mend that line" if marked else remedy
        raise InputError(f"{name}, line {line}: not valid {codec} text; {remedy}") from None
    except (LookupError, ValueError):
        raise InputError(f"{name}: unknown encoding {quoted(codec)}; {remedy}") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, line {line}: holds a NUL byte, so it is damaged or is not a text file")
    # Joined files have a byte-order mark at each seam, and DOS tools end a file with Ctrl-Z.
    text = _CODE_FENCE.sub(r"\1\2", text.replace("\ufeff", "").removesuffix("\x1a"), count=1)
    return Document(name, text, codecs.lookup(codec).name, notices)


def _evident_encoding(data: bytes) -> str | None:
    start = data[:200]
    if start[1::2].count(0) > len(start) / 4 > start[::2].count(0):
        return "utf-16-le"
    if start[::2].count(0) > len(start) / 4 > start[1::2].count(0):
        return "utf-16-be"
    # Editors save XML as UTF-8 and leave the declaration as it was, so the bytes speak first.
    if data.isascii() or len(data.decode(errors="ignore").encode()) == len(data):
        return "utf-8"
    declared = _XML_DECLARATION.match(start)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _refuse_unless_western(data: bytes, name: str, remedy: str) -> None:
    if b"\0" in data:
        raise InputError(f"{name}: not a text file")
    if odd := _NOT_WESTERN.search(data):
        line = _line_at(data, odd.start(), "ascii")
        raise InputError(f"{name}, line {line}: neither UTF-8 nor Western European text; {remedy}")
    if not data.decode(errors="ignore").isascii():
        escaped = data.decode(errors="surrogateescape")
        before = re.split("[\udc80-\udcff]", escaped, maxsplit=1)[0]
        line = _with_line_feeds(before).count("\n") + 1
        raise InputError(f"{name}, line {line}: not UTF-8, though other text in the file is; {remedy}")


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _line_at(data: bytes, offset: int, codec: str) -> int:
    return _with_line_feeds(data[:offset].decode(codec, errors="ignore")).count("\n") + 1
