"""What several tests share."""

from contextlib import contextmanager
import os

import pytest

from custom_components.nxp_led.lib.i2c.errors import BusError

NOBODY = 65534


@contextmanager
def fails_with(cause, errno=None):
    """Expect a BusError and, where one is given, the kernel's error behind it."""
    with pytest.raises(BusError) as caught:
        yield
    assert caught.value.cause is cause
    if errno is not None:
        assert caught.value.__cause__.errno == errno


@contextmanager
def unprivileged():
    """Give up root for a while, since root may open anything."""
    os.seteuid(NOBODY)
    try:
        yield
    finally:
        os.seteuid(0)
