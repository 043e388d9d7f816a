"""An unplugged adapter is closed, since Linux holds its USB hub up until then."""

import pytest

from custom_components.nxp_led.lib.adapter_recognition import location

from ..bench import ADDRESSES
from ..forms import Form
from .two_boards import wait_for_retries


@pytest.mark.parametrize(
    ("kind", "model", "options"),
    [
        ("cp2112", "pca9633", {}),
        ("cp2112", "pca9685", {"sleep_when_dark": True}),
        ("i2c-gpio", "pcu9656", {}),
    ],
)
@pytest.mark.parametrize("sysfs", [True, False])
async def test_an_idle_chip_lets_go_at_its_next_check(
    bench, kind, model, options, sysfs
):
    bench.kernel.has_sysfs = sysfs
    board = await bench.add(model, adapter=bench.adapter(kind), **options)
    await bench.wait(1)
    board.adapter.unplug()
    await bench.wait(10)
    assert bench.kernel.open_files == 0
    board.adapter.plug()
    await bench.wait(2.1)
    # The entry looks its adapter up anew, in a task that may outlast the wait.
    await bench.settle()
    await bench.on(board.channel(0))
    assert board.lit() == {0}


async def test_the_channels_of_a_multiplexer_let_go_too(bench):
    parent = bench.adapter("i2c-tiny-usb")
    for n, channel in enumerate(bench.kernel.add_multiplexer(parent, [10, 11])):
        await bench.add("pca9633", adapter=channel, address=0x10 + n, name=f"C{n}")
    parent.unplug()
    await bench.wait(10)
    assert bench.kernel.open_files == 0


@pytest.mark.parametrize("sysfs", [True, False])
async def test_opening_a_form_frees_the_hub_for_a_new_adapter(bench, sysfs):
    bench.kernel.has_sysfs = sysfs
    new = bench.adapter("mcp2221", 6)
    new.unplug()
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112", 5))
    board.adapter.unplug()
    new.plug()
    assert not new.plugged
    assert (await Form.config(bench)).suggested["bus"] == "/dev/i2c-6"


async def test_a_form_that_is_left_open_holds_no_descriptor(bench):
    bench.adapter("cp2112").add_chip("pca9530", ADDRESSES["pca9530"])
    form = await (await Form.config(bench)).submit(model="pca9530", bus="1")
    assert bench.kernel.open_files == 0
    assert (await form.submit(address="60")).step == "outputs"
    assert bench.kernel.open_files == 0


@pytest.mark.parametrize("returns", ["its own", "a stranger"])
async def test_an_adapter_that_appears_while_sysfs_is_read_is_not_taken_unseen(
    bench, monkeypatch, returns
):
    board = await bench.add("pca9633", adapter=bench.adapter("cp2112", 5))
    await bench.on(board.channel(0))
    board.adapter.unplug()
    await bench.reload(board)
    stored, late = board.entry.data, board.adapter
    if returns == "a stranger":
        late = bench.kernel.add_stranger(board.adapter, "mcp2221")
        late.add_chip("pca9633", 0x62)
    identify_all = location.identify_all

    def list_and_then_plug():
        late.unplug()
        present = identify_all()
        late.plug()
        return present

    with monkeypatch.context() as patch:
        patch.setattr(location, "identify_all", list_and_then_plug)
        late.transfers.clear()
        await bench.reload(board)
    assert (late.transfers, board.entry.data) == ([], stored)
    board.adapter.plug()
    await wait_for_retries(bench, 3)
    assert bench.state(board.channel(0)) == "on"
