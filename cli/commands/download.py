"""The `download` command: the public graphs that the shipped campaigns use."""

from pathlib import Path
from typing import Annotated

from cnp_islands.errors import InputError

from ..options import Only, Quiet, option
from ..terminal import notify, safe


def download(
    data: Annotated[Path, option("--data", "DIR", "The folder to fill. Default: data.")] = Path("data"),
    only: Only = None,
    mirror: Annotated[
        str | None, option("--mirror", "URL", "A server to use instead of raw.githubusercontent.com.")
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Download the public benchmark graphs and check their hashes."""
    from cnp_islands.campaign.download import UPSTREAM, fetch, public_files
    from cnp_islands.campaign.folder import make_folder
    from cnp_islands.campaign.patterns import select

    if mirror is not None and not mirror.startswith(("http://", "https://")):
        raise InputError(f"--mirror must start with http:// or https://, not {mirror!r}")
    catalogue = public_files()
    names = select([Path(file.name).stem for file in catalogue], only or ())
    wanted = [file for file in catalogue if Path(file.name).stem in names]
    make_folder(data)
    fetched = 0
    for position, file in enumerate(wanted, start=1):
        if fetch(file, data, mirror or UPSTREAM):
            fetched += 1
            if not quiet:
                notify(f"[{position}/{len(wanted)}] {file.name}")
    print(safe(f"{len(wanted)} files in {data} match their hashes; {fetched} were downloaded."))
