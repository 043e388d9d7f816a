"""Adapter and smbus2 against the kernel's own ioctls and error numbers."""

import errno

import pytest
from smbus2 import I2cFunc

from custom_components.nxp_led.lib.errors import Cause
from custom_components.nxp_led.lib.i2c.adapter import Adapter, Message
from custom_components.nxp_led.lib.i2c.bursts import Limits

from . import stub
from .helpers import fails_with, unprivileged
from .stub import CHIP, NO_CHIP, OTHER_CHIP

pytestmark = pytest.mark.usefixtures("stub_adapter")


@pytest.fixture
def adapter():
    adapter = Adapter(stub.PATH, 0)
    yield adapter
    adapter.close()


def test_opening_learns_that_there_is_only_smbus(adapter):
    adapter.open()
    assert adapter.name == stub.NAME
    assert not adapter.plain_i2c
    assert not adapter.ignores_nak
    assert adapter.limits == Limits(registers=32, one_stop=False)


@pytest.mark.parametrize("length", [1, 4, 32])
def test_burst_is_written_and_read_back(adapter, length):
    values = bytes(range(255, 255 - length, -1))
    adapter.write([Message(CHIP, b"\x82" + values)])
    assert adapter.transfers == 1
    # The stub stores by the whole control byte, auto-increment flag and all.
    assert stub.peek(CHIP, 0x81, length + 2) == b"\0" + values + b"\0"
    assert adapter.read(CHIP, 0x82, length) == values


def test_each_message_gets_a_transfer_of_its_own(adapter):
    adapter.write(
        [
            Message(CHIP, b"\x00ab"),
            Message(OTHER_CHIP, b"\x01cd"),
            Message(CHIP, b"\x03e"),
        ]
    )
    assert adapter.transfers == 3
    assert stub.peek(CHIP, 0, 4) == b"ab\0e"
    assert stub.peek(OTHER_CHIP, 0, 4) == b"\0cd\0"


@pytest.mark.parametrize("probe", [Adapter.answers, Adapter.acknowledges])
def test_probe_tells_a_chip_from_none(adapter, probe):
    assert not probe(adapter, NO_CHIP)
    assert probe(adapter, CHIP)


def test_no_chip_is_no_answer(adapter):
    with fails_with(Cause.NO_ANSWER, errno.ENODEV):
        adapter.write([Message(NO_CHIP, b"\x00a")])
    with fails_with(Cause.NO_ANSWER, errno.ENODEV):
        adapter.read(NO_CHIP, 0, 1)


def test_kernel_driver_is_noticed_for_as_long_as_it_owns_the_address(adapter):
    # smbus2 now remembers the address, and would not ask the kernel again.
    assert adapter.answers(CHIP)

    stub.bind_driver(CHIP)
    with fails_with(Cause.KERNEL_DRIVER, errno.EBUSY):
        adapter.claim(CHIP)
    assert adapter.answers(OTHER_CHIP)

    stub.unbind_driver(CHIP)
    assert adapter.answers(CHIP)


def test_permission_denied(adapter):
    with unprivileged(), fails_with(Cause.PERMISSION_DENIED, errno.EACCES):
        adapter.open()
    assert adapter.answers(CHIP)


def test_adapter_without_block_transfers_is_refused(adapter):
    stub.unplug()
    stub.plug(f"functionality={I2cFunc.SMBUS_BYTE | I2cFunc.SMBUS_BYTE_DATA:d}")
    with fails_with(Cause.ADAPTER_TOO_SIMPLE):
        adapter.open()


def test_other_device_is_not_opened():
    with fails_with(Cause.NOT_AN_ADAPTER):
        Adapter("/dev/null", 0).open()
