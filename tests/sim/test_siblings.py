"""The models that differ from the main four only in size and outputs."""

import pytest

from . import only_violation, send, wake

ADDRESS = 0x60


@pytest.mark.parametrize(
    ("model", "channels", "grppwm", "last_ledout", "subadr1"),
    [
        ("pca9634", 8, 0x0A, 0x0D, 0x0E),
        ("pca9635", 16, 0x12, 0x17, 0x18),
        ("pca9624", 8, 0x0A, 0x0D, 0x0E),
        ("pca9622", 16, 0x12, 0x17, 0x18),
        ("pca9626", 24, 0x1A, 0x22, 0x23),
    ],
)
def test_register_map(
    adapter, bus, clock, model, channels, grppwm, last_ledout, subadr1
):
    """The registers are where NXP puts them, and end with ALLCALLADR."""
    chip = adapter.add_chip(model, ADDRESS)
    tail = bus.read_i2c_block_data(ADDRESS, 0x80 | subadr1, 6)
    assert bytes(tail).hex(" ") == "e2 e4 e8 e0 91 05"
    with pytest.raises(OSError, match="Errno"):
        bus.write_byte(ADDRESS, subadr1 + 4)

    wake(bus, clock, ADDRESS)
    bus.write_i2c_block_data(ADDRESS, 0x80 | grppwm - 1, [0x80, 0x40])
    bus.write_byte_data(ADDRESS, last_ledout, 0xC0)
    assert chip.duties == [0] * (channels - 1) + [0.125]


@pytest.mark.parametrize("model", ["pca9622", "pca9624", "pca9626"])
def test_no_polarity_bits(adapter, bus, model):
    """INVRT is reserved on the open-drain models."""
    chip = adapter.add_chip(model, ADDRESS)
    send(bus, ADDRESS, 0x01, 0x15)

    assert "reserved bits" in only_violation(chip)
    assert not any(chip.duties)


@pytest.mark.parametrize(
    ("model", "ledout", "fully_on"),
    [
        ("pca9622", 0x14, 1),
        ("pca9624", 0x0C, 1),
        ("pca9626", 0x1D, 1),
        ("pcu9656", 0x1D, 1),
        ("pca9634", 0x0C, 0),
        ("pca9635", 0x14, 0),
    ],
)
def test_fully_on_in_sleep(adapter, bus, model, ledout, fully_on):
    """The open-drain models need their oscillator only to dim and to blink."""
    chip = adapter.add_chip(model, ADDRESS)
    send(bus, ADDRESS, 0x82, *[0x80] * 4)
    send(bus, ADDRESS, ledout, 0b11_10_01_00)

    assert chip.asleep
    assert chip.duties[:4] == [0, fully_on, 0, 0]


def test_pca9626_keeps_its_range_in_mode1(adapter, bus):
    """Only bit 7 mirrors the control byte, whose bit 5 is part of the pointer."""
    adapter.add_chip("pca9626", ADDRESS)
    bus.write_byte_data(ADDRESS, 0x80, 0x51)

    assert bus.read_i2c_block_data(ADDRESS, 0xA6, 2) == [0xE0, 0xD1]
    assert bus.read_i2c_block_data(ADDRESS, 0x9A, 4) == [0xFF, 0, 0, 0xFF]


@pytest.mark.parametrize(
    ("model", "registers", "duties"),
    [
        ("pca9530", "00 40 00 80 f9 02", [1, 0.25]),
        ("pca9533", "00 40 00 80 09 0e", [1, 0.25, 0, 0]),
        ("pca9531", "00 40 00 80 09 00 fe", [1, 0.25, *[0] * 6]),
    ],
)
def test_small_dimmers(adapter, bus, clock, model, registers, duties):
    """They have one INPUT register, so PSC0 is at 1 and the selectors start at 5."""
    chip = adapter.add_chip(model, ADDRESS)
    bus.write_byte_data(ADDRESS, 0x02, 0x40)
    bus.write_byte_data(ADDRESS, 0x05, 0x09)
    # Half way through a period, when the dimmed pin is high.
    clock.now = 0.5 / 152

    data = bus.read_i2c_block_data(ADDRESS, 0x11, len(chip.registers))

    assert bytes(data).hex(" ") == registers
    assert chip.duties == duties
