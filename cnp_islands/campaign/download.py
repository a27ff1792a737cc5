"""The public benchmark graphs and costs, fetched from pinned commits and checked against their hashes."""

import hashlib
import tomllib
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import requests

from cnp_islands.errors import CnpError
from cnp_islands.storage.atomic import write_atomically

UPSTREAM = "https://raw.githubusercontent.com"
MAX_BYTES = 50_000_000  # several times the largest file
PATIENCE_SECONDS = 30


@dataclass(frozen=True)
class PublicFile:
    name: str  # below the data folder
    path: str  # below the server's address
    sha256: str

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


def public_files() -> list[PublicFile]:
    catalogue = tomllib.loads(files("cnp_islands.campaign").joinpath("sources.toml").read_text("utf-8"))
    return [
        PublicFile(
            f"{source['folder']}/{name}.txt",
            source["path"].format(name=source.get("names", {}).get(name, name)),
            sha256,
        )
        for source in catalogue["source"]
        for name, sha256 in source["sha256"].items()
    ]


def fetch(file: PublicFile, data: Path, server: str = UPSTREAM) -> bool:
    """Put `file` into the data folder. False if it was there already."""
    destination = data / file.name
    if destination.exists():
        if file.matches(destination.read_bytes()):
            return False
        raise CnpError(f"{destination} differs from the public file; move it away to download that")
    url = f"{server.rstrip('/')}/{file.path}"
    content = _get(url)
    if not file.matches(content):
        raise CnpError(f"{url} does not have the expected SHA-256, so it was not kept")
    destination.parent.mkdir(exist_ok=True)
    write_atomically(destination, content)
    return True


def _get(url: str) -> bytes:
    content = bytearray()
    try:
        with requests.get(url, timeout=PATIENCE_SECONDS, stream=True) as response:
            if not response.ok:
                raise CnpError(f"cannot download {url}: HTTP {response.status_code} {response.reason}")
            for chunk in response.iter_content(1 << 16):
                content += chunk
                if len(content) > MAX_BYTES:
                    raise CnpError(f"{url} is far larger than the public file, so it was not kept")
    except requests.RequestException as error:
        raise CnpError(f"cannot download {url}: {_root_cause(error)}") from None
    return bytes(content)


def _root_cause(error: BaseException) -> BaseException:
    while cause := error.__cause__ or error.__context__:
        error = cause
    return error
