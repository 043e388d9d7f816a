"""Errors in the form that system calls raise them."""

import os


def os_error(code: int, path: str | None = None) -> OSError:
    """Return the OSError, of the right subclass, for an error number."""
    if path is None:
        return OSError(code, os.strerror(code))
    return OSError(code, os.strerror(code), path)
