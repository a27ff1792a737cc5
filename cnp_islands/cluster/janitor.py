"""Ends what is left of one local Ray, known by its temporary folder.

Run as a program, it waits for the driver to die and then does so: after kill -9, Ray's agents would look
for their head for another minute, and a stopped worker would stay for ever.
"""

import os
import shutil
import sys
import time
from contextlib import suppress

import psutil


def end_processes(folder: str) -> None:
    inside, really_inside = os.path.join(folder, ""), os.path.join(os.path.realpath(folder), "")
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            words = process.cmdline() or [""]
            command = " ".join(words)
            # Ray's Python processes replace their command with a title, but keep their logs open.
            paths = [file.path for file in process.open_files()] if command.startswith("ray::") else []
            is_ray = " --gcs" in command or words[0].endswith("gcs_server")
            if (is_ray and inside in command) or any(path.startswith(really_inside) for path in paths):
                process.kill()


def _after_the_driver(folder: str, keep_logs: bool) -> None:
    sys.stdin.read()  # ends when the driver's end of the pipe closes
    for _ in range(3):  # a process that was just starting may slip past one look
        end_processes(folder)
        time.sleep(0.3)
    if not keep_logs:
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    _after_the_driver(sys.argv[1], keep_logs=bool(os.environ.get("RAY_TMPDIR")))
