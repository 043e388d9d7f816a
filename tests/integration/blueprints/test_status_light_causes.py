"""The blueprint "Status light": what counts as a cause, and when one has ended."""

import asyncio

from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest

from ..bench import group, light
from .house import add_helper

HALL, FREEZER = "light.hall", "sensor.freezer"
DOORS = FRONT, BACK, SHED = [f"binary_sensor.door_{number}" for number in range(3)]


@pytest.fixture
async def board(bench):
    return await bench.add("pca9634", group("RGB", name="Hall"))


@pytest.fixture
def shows_after(bench, hass, board):
    """Return a function that reports a state, and tells whether the light is lit."""

    async def shows_after(entity_id, state):
        await bench.wait(1)
        if state == "removed":
            hass.states.async_remove(entity_id)
        else:
            hass.states.async_set(entity_id, state, {"device_class": "door"})
        await bench.drain()
        return board.lit() == {0}

    return shows_after


@pytest.fixture
async def doors(automate, shows_after):
    for door in DOORS:
        await shows_after(door, "off")
    return await automate(
        "status_light", entity=FRONT, more_entities=[BACK, SHED], light=HALL
    )


@pytest.fixture
async def dismissed(bench, doors, shows_after):
    assert await shows_after(FRONT, "on")
    await bench.call("button.press", "button.hall_dismiss_notification")
    return doors


@pytest.mark.parametrize(
    "inputs", [{}, {"entity": DOORS, "more_entities": []}], ids=str
)
async def test_any_one_is_enough(doors, shows_after, inputs):
    await doors.edit(**inputs)
    assert await shows_after(BACK, "on")
    assert await shows_after(FRONT, "on")
    assert await shows_after(BACK, "off")
    assert not await shows_after(FRONT, "off")


async def test_two_that_change_at_once(hass, doors, shows_after):
    for state in ("on", "off"):
        hass.states.async_set(FRONT, state)
        hass.states.async_set(BACK, state)
        assert await shows_after(SHED, "off") == (state == "on")


@pytest.mark.parametrize("turns", range(6))
@pytest.mark.parametrize("before", ["on", "off"])
async def test_a_door_that_opened_while_all_were_silent(
    bench, hass, board, doors, shows_after, before, turns
):
    await shows_after(FRONT, before)
    await shows_after(FRONT, "unavailable")
    await shows_after(BACK, "unavailable")
    hass.states.async_set(FRONT, "off")
    for _ in range(turns):
        await asyncio.sleep(0)
    hass.states.async_set(BACK, "on")
    await bench.wait(1)
    assert board.lit() == {0}


async def test_a_dead_sensor_does_not_hold_the_others_up(doors, shows_after):
    assert not await shows_after(SHED, "unavailable")
    assert await shows_after(FRONT, "on")
    assert not await shows_after(FRONT, "off")
    assert await shows_after(SHED, "on")


async def test_an_open_door_that_goes_silent_still_counts(doors, shows_after):
    await shows_after(FRONT, "on")
    await shows_after(BACK, "on")
    assert await shows_after(FRONT, "unavailable")
    assert await shows_after(BACK, "off")
    assert not await shows_after(FRONT, "off")
    assert doors.runs == 0


@pytest.mark.parametrize(
    ("typed", "inside", "outside"),
    [
        ("> -12", "-11.9", "-12"),
        (">−12 °C", "3", "-18"),  # noqa: RUF001
        ("<20,5", "20.4", "20.5"),
        (" <= 20.5 ", "20.5", "20.6"),
        (">=0", "0", "-1"),
        ("≥ 30%", "30", "29"),
        ("> 9", "10", "high"),
        ("< .5", "0.4", "nan"),
        ("> 0.00001", "2e-05", "0"),
        ("50", "50.0", "50.5"),
        (50, "50.0", "150"),
        ("= 0", "0.0", "off"),
        ("1,5", "1.50", "1"),
        ("12:30", "12:30", "12:31"),
        ("<none>", "<none>", "0"),
    ],
)
async def test_limits_and_numbers(automate, shows_after, typed, inside, outside):
    await automate("status_light", entity=FREEZER, state=typed, light=HALL)
    assert not await shows_after(FREEZER, outside)
    assert await shows_after(FREEZER, inside)
    assert not await shows_after(FREEZER, outside)


async def test_a_number_matches_as_it_is_shown(hass, automate, shows_after):
    registry = er.async_get(hass)
    registry.async_get_or_create("sensor", "test", "1", suggested_object_id="freezer")
    registry.async_update_entity_options(FREEZER, "sensor", {"display_precision": 0})
    automation = await automate("status_light", entity=FREEZER, state="50", light=HALL)
    assert await shows_after(FREEZER, "50.2")
    await automation.edit(state="> 50")
    assert await shows_after(FREEZER, "50.3")


async def test_a_dismissed_limit_stays_away_while_it_is_passed(
    bench, automate, shows_after
):
    await automate("status_light", entity=FREEZER, state="> -12", light=HALL)
    assert await shows_after(FREEZER, "-11")
    await bench.call("nxp_led.dismiss", HALL)
    for state in ("-10", "unavailable", "-9", "-15"):
        assert not await shows_after(FREEZER, state)
    assert await shows_after(FREEZER, "-11")


@pytest.mark.parametrize("typed", ["on", "Open"])
@pytest.mark.parametrize(
    "dropout", [["unavailable"], ["unavailable", "unknown"], ["removed"]], ids=str
)
async def test_a_dropout_neither_brings_it_back_nor_hides_a_new_cause(
    bench, hass, doors, shows_after, dropout, typed
):
    assert await async_setup_component(hass, "binary_sensor", {})
    await doors.edit(state=typed)
    assert await shows_after(FRONT, "on")
    await bench.call("nxp_led.dismiss", HALL)
    for state in [*dropout, "on", *dropout, "on", *dropout, "off", *dropout]:
        assert not await shows_after(FRONT, state)
    assert await shows_after(FRONT, "on")


async def test_another_door_does_not_bring_it_back(dismissed, shows_after):
    for door, state in [
        (BACK, "on"),
        (FRONT, "unavailable"),
        (BACK, "unavailable"),
        (SHED, "unavailable"),
        (SHED, "off"),
        (FRONT, "on"),
        (BACK, "off"),
        (FRONT, "off"),
    ]:
        assert not await shows_after(door, state)
    assert await shows_after(BACK, "on")


async def test_a_sensor_that_died_in_the_state_hides_no_other(dismissed, shows_after):
    assert not await shows_after(FRONT, "unavailable")
    assert await shows_after(BACK, "on")


@pytest.mark.parametrize("as_helper", [False, True])
async def test_trouble_with_the_chip_does_not_bring_it_back(
    bench, board, dismissed, as_helper
):
    if as_helper:
        await dismissed.edit(light=await add_helper(bench, HALL))
        await bench.wait(1)
        await bench.call("nxp_led.dismiss", HALL)
    frames = bench.film(board)
    await bench.add_part(board, light(7))
    await bench.set_options(board, curve="linear")
    await bench.edit_part(board, "Hall", max_output=50)
    await bench.outage(board)
    await bench.reload(board)
    await bench.wait(1)
    assert (board.lit(), bench.attributes(HALL)["notifications"]) == (set(), [])
    assert frames[-1][1] == frames[0][1]


@pytest.mark.parametrize("as_helper", [False, True])
@pytest.mark.parametrize("disabled", ["light", "chip"])
async def test_what_is_enabled_again_shows_it(
    bench, board, doors, shows_after, disabled, as_helper
):
    if as_helper:
        await doors.edit(light=await add_helper(bench, HALL))
    await shows_after(FRONT, "on")
    for disable in (True, False):
        if disabled == "chip":
            await bench.disable_entry(board, disable)
        else:
            await bench.disable(HALL, disable)
        await bench.wait(35)
    assert board.lit() == {0}


@pytest.mark.parametrize("state", ["on", "off"])
@pytest.mark.parametrize("door", [FRONT, BACK])
async def test_a_sensor_that_is_late_after_a_restart(
    board, doors, shows_after, door, state
):
    await shows_after(door, "off" if state == "on" else "on")
    await shows_after(door, "unknown")
    await doors.restart(board)
    assert await shows_after(door, state) == (state == "on")


@pytest.mark.parametrize("in_outage", [False, True])
@pytest.mark.parametrize("silence", ["unknown", "unavailable", None])
async def test_watching_a_silent_entity_ends_the_old_notification(
    bench, board, doors, shows_after, silence, in_outage
):
    if silence:
        await shows_after(FREEZER, silence)
    assert await shows_after(FRONT, "on")
    board.chip.connected = not in_outage
    await bench.wait(15)
    await doors.edit(entity=FREEZER, more_entities=[])
    board.chip.connected = True
    await bench.wait(3)
    assert board.lit() == set()


async def test_a_notification_of_the_released_blueprint_is_taken_over(
    bench, board, doors, shows_after
):
    await shows_after(FRONT, "on")
    for old in ("automation.under_test", "automation.under_test_2"):
        await bench.call("nxp_led.notify", HALL, notification_id=old)
    await doors.restart(board)
    await shows_after(FRONT, "off")
    assert bench.attributes(HALL)["notifications"] == ["automation.under_test_2"]
