"""The errors that a user is meant to read: each message is one line that names the cause."""

from cnp_islands.spelling import for_caller


class CnpError(Exception):
    """Base of every error that cnp-islands raises on purpose."""

    def __init__(self, *arguments: object) -> None:
        super().__init__(*(for_caller(part) if isinstance(part, str) else part for part in arguments))


class InputError(CnpError, ValueError):
    """A file, option or setting cannot be used."""


class InfeasibleError(CnpError):
    """No set of deletions can meet the threshold, and that is proved."""


class NewerFormatError(InputError):
    """A stored file comes from a later version of cnp-islands."""


class ClusterError(CnpError):
    """Ray could not be started or joined, or cannot run the islands."""
