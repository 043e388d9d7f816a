"""What several tests share."""

import asyncio
from contextlib import contextmanager
import os
from pathlib import Path
import subprocess
import time

import pytest

from custom_components.nxp_led.lib.errors import BusError

NOBODY = 65534
# In seconds. Far more than anything should take, as no test is about speed.
PATIENCE = 30


def wait_for(condition):
    """Return what a function gives, once that is true."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


async def until(condition):
    """Wait for something while the event loop runs on."""
    await asyncio.to_thread(wait_for, condition)


def adapter_below(folder):
    """Return the device node of the adapter below a folder of sysfs, or None."""
    for entry in Path("/sys/class/i2c-dev").iterdir():
        node = Path("/dev", entry.name)
        if entry.resolve().is_relative_to(folder) and node.exists():
            return str(node)
    return None


def insert_module(name, *options):
    """Load one of the drivers that the guest does not load at boot."""
    module = Path(os.environ["GUEST_KERNEL"], f"{name}.ko")
    subprocess.run(["busybox", "insmod", module, *options], check=True)


def remove_module(name):
    """Unload a driver."""
    subprocess.run(["busybox", "rmmod", name.replace("-", "_")], check=True)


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
