"""New hosts and strange adapters, as sysfs shows them."""

import os
from pathlib import Path

from nxp_led_sim import Kernel
from nxp_led_sim.usb import PI_5_SOCKETS

CLASS = "/sys/class/i2c-dev"


def folder(adapter):
    """Return the folder of the device that an adapter hangs on."""
    return Path(os.readlink(f"{CLASS}/i2c-{adapter.number}")).parents[2]


def test_a_new_host_has_other_controllers_and_the_same_chips():
    kernel = Kernel()
    own, usb = kernel.add_adapter(1), kernel.add_adapter(5, "i2c-tiny-usb")
    chip = own.add_chip("pca9633", 0x62)
    with kernel.installed():
        before = folder(own), folder(usb)
        kernel.move_to_new_host("designware")
        assert not {folder(own), folder(usb)} & set(before)
        assert folder(usb).name == before[1].name, "the port is kept"
        assert "DesignWare" in Path(f"{CLASS}/i2c-1/name").read_text()
    assert own.reachable == [chip]


def test_a_pi_5_has_the_same_two_ports_on_each_of_two_controllers():
    kernel = Kernel()
    kernel.move_to_new_host()
    adapter, found = kernel.add_adapter(5, "i2c-tiny-usb"), []
    with kernel.installed():
        for socket in PI_5_SOCKETS:
            adapter.socket = socket
            found.append("/".join(folder(adapter).parts[-4:-1]))
    assert found == [
        "xhci-hcd.0/usb1/1-1",
        "xhci-hcd.0/usb1/1-2",
        "xhci-hcd.1/usb3/3-1",
        "xhci-hcd.1/usb3/3-2",
    ]


def test_a_stranger_takes_the_number_but_not_the_port():
    kernel = Kernel()
    own = kernel.add_adapter(5, "cp2112")
    own.unplug()
    stranger = kernel.add_stranger(own)
    own.plug()
    assert (stranger.number, stranger.kind, own.number) == (5, "cp2112", 6)
    assert stranger.place != own.place
