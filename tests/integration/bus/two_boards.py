"""Two boards at one address: channel 0 is a lit lamp on one, a pump on the other."""

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from ..bench import issues, light, pin
from ..forms import TEXTS, Form

PUMP = pin(0, "output", name="Pump", on_start="off")


async def lamp_and_pump(bench, first=None, second=None, model="pca9685"):
    """Return the two boards, by default on USB adapters with the numbers 5 and 6."""
    first = first or bench.adapter("cp2112", 5)
    second = second or bench.adapter("cp2112", 6)
    lamp = await bench.add(model, light(0), adapter=first, name="Lamp board")
    pump = await bench.add(model, PUMP, adapter=second, name="Pump board")
    await bench.on("light.lamp")
    await bench.wait(5)
    return lamp, pump


def replug(bench, numbers, *, back=True):
    """Pull some adapters, and plug them in again under the numbers given for each."""
    for adapter in numbers:
        adapter.unplug()
    for adapter, number in numbers.items():
        bench.kernel.renumber(adapter, number)
    for adapter in numbers:
        adapter.transfers.clear()
        if back:
            adapter.plug()


def swap_numbers(bench, first, second):
    """Plug two adapters in again, so that each gets the other's number."""
    replug(bench, {first: second.number, second: first.number})


async def move(bench, board, bus):
    """Reconfigure an entry to the same address on a bus, and return the form."""
    form = await (await Form.reconfigure(bench, board)).submit(bus=bus)
    return await form.submit(address="62")


def repair_of(bench, board):
    """Return the repair in which an entry asks for its bus, if there is one."""
    for issue in ir.async_get(bench.hass).issues.values():
        if issue.is_fixable and issue.issue_id.endswith(board.entry.entry_id):
            return issue
    return None


async def open_repair(bench, board):
    """Open the repair of an entry that does not know its bus."""
    hass = bench.hass
    assert await async_setup_component(hass, "repairs", {})
    issue = repair_of(bench, board)
    manager = repairs_flow_manager(hass)
    result = await manager.async_init("nxp_led", context={"issue_id": issue.issue_id})
    texts = TEXTS["issues"][issue.translation_key]["fix_flow"]
    return Form(bench, manager, texts, result)


async def shut_down(bench, *boards):
    """End Home Assistant, as far as some entries can tell."""
    for board in boards:
        await bench.hass.config_entries.async_unload(board.entry.entry_id)
    await bench.settle()
    bench.forget()


async def start_up(bench, *boards):
    """Set up the entries that are enabled."""
    for board in boards:
        if not board.entry.disabled_by:
            await bench.start(board)


async def wait_for_retries(bench, seconds=15):
    """Let checks, reloads and further tries at a set-up take place."""
    for _ in range(seconds):
        await bench.wait(1)
        await bench.hass.async_block_till_done(wait_background_tasks=True)


def is_waiting(board):
    """Tell whether an entry is waiting for its chip."""
    return board.entry.state is ConfigEntryState.SETUP_RETRY


async def assert_each_drives_its_own(bench, lamp, pump):
    """Check that the lamp and the pump each obey their own entity."""
    assert (bench.state("light.lamp"), bench.state("switch.pump")) == ("on", "off")
    assert issues(bench.hass) == []
    for board in (lamp, pump):
        assert board.entry.data["bus"] == board.adapter.path
    await bench.off("light.lamp")
    assert lamp.lit() == set()
    await bench.call("switch.turn_on", "switch.pump")
    assert pump.high(0) == 1
