"""The errors that a user is meant to read: each message is one line that names the cause."""


class CnpError(Exception):
    """Base of every error that cnp-islands raises on purpose."""


class InputError(CnpError, ValueError):
    """A file, option or setting cannot be used."""


class InfeasibleError(CnpError):
    """No set of deletions can meet the threshold, and that is proved."""
