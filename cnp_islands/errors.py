"""The errors that a user is meant to read: each message is one line that names the cause."""


class CnpError(Exception):
    """Base of every error that cnp-islands raises on purpose."""


class InputError(CnpError, ValueError):
    """A file, option or setting cannot be used."""


class InfeasibleError(CnpError):
    """No set of deletions can meet the threshold, and that is proved."""


class NewerFormatError(InputError):
    """A stored file comes from a later version of cnp-islands."""


class ClusterError(CnpError):
    """Ray could not be started or joined, or cannot run the islands."""
