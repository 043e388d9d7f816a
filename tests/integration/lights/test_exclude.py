"""A light that a call's target excludes stays as it is.

The pinned Home Assistant refuses `exclude`, so a fixture teaches it entities and
labels. tests/e2e/newest/test_exclude.py tries every kind on a release that has it.
"""

import asyncio
from contextlib import contextmanager
from functools import partial
from pathlib import Path
import sys

from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er, label_registry as lr
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx
import voluptuous as vol

from custom_components.nxp_led.light import calls, selection

from ..bench import group
from ..blueprints.house import Bulb, add_helper
from .rooms import put_in_area

LAMP, DESK, CHIP, SPOT = (
    "light.lamp",
    "light.desk",
    "light.chip",
    "light.chip_channel_7",
)
CHANNELS = [f"light.chip_channel_{n}" for n in range(8)]
ACTIONS = [
    ("light.turn_off", {}),
    ("light.turn_on", {"brightness": 255, "transition": 1}),
    ("light.turn_on", {"effect": "chase", "brightness": 255}),
    ("light.turn_on", {"flash": "short"}),
    ("light.toggle", {}),
    ("nxp_led.blink", {"period": 0.1}),
    ("nxp_led.blink", {"count": 2}),
    ("nxp_led.fade", {"duration": 1, "brightness_pct": 0}),
    ("nxp_led.dim", {"direction": "down"}),
]


def left_out(hass, data):
    """Return what a call excludes. `in_area` stands in for an area's entities."""
    exclude = data["exclude"]
    labelled = er.async_entries_for_label(er.async_get(hass), exclude.get("label_id"))
    return {
        *exclude.get("entity_id", ()),
        *exclude.get("in_area", ()),
        *(entry.entity_id for entry in labelled),
    }


def without_excluded(hass, data):
    """Return a call's data with the entities that it reaches as its target."""
    if "exclude" not in data:
        return data
    data, excluded = dict(data), left_out(hass, data)
    del data["exclude"]
    if data["entity_id"] == "all":
        data["entity_id"] = hass.states.async_entity_ids("light")
    return data | {"entity_id": [*set(data["entity_id"]) - excluded]}


@pytest.fixture(params=["hidden chip light", "visible chip light"])
async def board(bench, hass, monkeypatch, request):
    """Return a lit chip with Lamp on channels 0 to 3, Desk on 4 to 6, and a plain 7."""
    groups = group("RGBW"), group("RGB", 4, "Desk")
    board = await bench.add("pca9685", *groups, chip_light="visible" in request.param)
    await asyncio.gather(*(bench.disable(board.channel(n)) for n in range(8, 16)))
    await bench.on(LAMP, rgbw_color=(255, 200, 150, 100))
    await bench.on([LAMP, DESK, SPOT], brightness=128)

    monkeypatch.setattr(selection, "_async_resolve_exclude", left_out)
    for domain in ("light", "nxp_led"):
        for action in hass.services.async_services_for_domain(domain).values():
            schema = vol.All(partial(without_excluded, hass), action.schema)
            monkeypatch.setattr(action, "schema", schema)
    return board


def but(*entity_ids, target="all"):
    """Return a target that excludes some lights."""
    return {"entity_id": target, "exclude": {"entity_id": list(entity_ids)}}


@pytest.mark.parametrize(("action", "fields"), ACTIONS)
@pytest.mark.parametrize(
    ("target", "kept"),
    [(but(LAMP), 4), (but(LAMP, target=[CHIP]), 4), (but(CHANNELS[0]), 1)],
    ids=["all but a group", "the chip light but a group", "all but a channel"],
)
async def test_the_lights_that_are_not_excluded_obey(
    bench, board, action, fields, target, kept
):
    frames = bench.film(board)
    await bench.call(action, **target, **fields)
    await bench.wait(2)
    assert len({tuple(duties[:kept]) for _, duties in frames}) == 1
    assert len({duties[7] for _, duties in frames}) > 1


@pytest.mark.parametrize("excluded", [[LAMP, DESK, SPOT], [CHIP]])
async def test_a_whole_chip(bench, board, excluded):
    await bench.call("light.turn_off", **but(*excluded))
    assert board.lit() == set(range(8))


async def test_the_chip_light_among_others_spares_only_those(bench, board):
    await bench.call("light.turn_off", **but(CHIP, LAMP))
    assert board.lit() == {0, 1, 2, 3}


@pytest.mark.parametrize("room", [[DESK], [CHIP, *CHANNELS]])
async def test_the_chip_light_and_a_room_spare_the_whole_chip(bench, board, room):
    exclude = {"entity_id": [CHIP], "in_area": room}
    await bench.call("light.turn_off", "all", exclude=exclude)
    assert board.lit() == set(range(8))


async def test_a_helper_that_holds_the_chip_light_and_a_member(bench, board):
    await bench.call("light.turn_off", **but(await add_helper(bench, CHIP, SPOT)))
    assert board.lit() == set(range(8))


async def test_a_groups_hidden_channels_do_not_follow_the_chips_room(bench, board):
    # What Home Assistant finds in an excluded area that holds the chip's device.
    exclude = {"in_area": [CHIP, *CHANNELS]}
    await bench.call("light.turn_off", "all", exclude=exclude)
    assert board.lit() == {7}


async def test_a_label_on_a_hidden_channel(bench, hass, board):
    label = lr.async_get(hass).async_create("Night").label_id
    er.async_get(hass).async_update_entity(CHANNELS[3], labels={label})
    await bench.call("light.turn_off", "all", exclude={"label_id": label})
    assert board.lit() == {3}


async def test_the_chip_light_keeps_to_its_room_if_the_rest_is_excluded(bench, board):
    put_in_area(bench, "Bedroom", LAMP, DESK)
    await bench.call("light.turn_off", **but(SPOT, target=[CHIP, SPOT]))
    assert board.lit() == set(range(8))


@pytest.mark.parametrize(("excluded", "dark"), [(LAMP, 4), (CHANNELS[0], 1)])
async def test_an_excluded_fade_goes_on(bench, board, excluded, dark):
    await bench.off("all", transition=20)
    await bench.wait(10)
    before = board.chip.duties
    await bench.call("nxp_led.stop", **but(excluded))
    assert board.chip.duties == approx(before, abs=0.002)
    await bench.wait(10)
    assert board.lit() == set(range(dark, 8))


@pytest.mark.parametrize(("action", "fields"), [ACTIONS[0], ACTIONS[-2]])
@pytest.mark.parametrize("way", ["all", "nested", "helper", "helper and member"])
async def test_group_helpers(bench, hass, board, way, action, fields):
    helpers = [
        {"platform": "group", "name": name, "entities": members}
        for name, members in (
            ("Inner", [LAMP, SPOT]),
            ("Same members", [LAMP, SPOT]),
            ("Outer", ["light.inner"]),
        )
    ]
    for helper in helpers:
        await hass.data["light"].async_setup_platform("group", helper)
    await bench.settle()
    target, left = {
        "all": (but(LAMP), set()),
        "nested": (but(LAMP, target=["light.outer"]), {4, 5, 6}),
        "helper": (but("light.inner"), {7}),
        "helper and member": (but("light.inner", LAMP), set()),
    }[way]
    await bench.call(action, **target, **fields)
    await bench.wait(1)
    assert board.lit() == {0, 1, 2, 3} | left


@pytest.mark.parametrize("bad", [{"exclude": LAMP}, {"exclude": {}, "area_id": [[]]}])
async def test_a_refused_call_does_not_spoil_the_next(bench, hass, bad):
    assert await async_setup_component(hass, "homeassistant", {})
    board = await bench.add("pca9633", group("RGB"))
    call = partial(hass.services.async_call, blocking=True, context=Context())
    with pytest.raises((vol.Invalid, TypeError)):
        await call("homeassistant", "turn_on", {"entity_id": LAMP} | bad)
    await call("light", "turn_on", {"entity_id": [LAMP]})
    assert board.lit() == {0, 1, 2}


async def run_script(bench, *steps):
    """Run some steps, which share one context."""
    config = {"script": {"steps": {"sequence": list(steps)}}}
    assert await async_setup_component(bench.hass, "script", config)
    await bench.call("script.steps")


@pytest.mark.parametrize("pause", [0, 60])
async def test_the_next_step_can_switch_what_a_helper_could_not(bench, board, pause):
    await add_helper(bench, LAMP, SPOT)
    context = Context()
    for target in (but(LAMP), {"entity_id": [LAMP, SPOT]}):
        assert 0 in board.lit()
        await bench.hass.services.async_call("light", "turn_off", target, True, context)
        await bench.wait(pause)
    assert board.lit() == set()


@pytest.mark.parametrize("order", [1, -1])
async def test_a_parallel_step_can_switch_the_light(bench, board, order):
    steps = [
        {"action": "light.turn_off", "data": but(LAMP)},
        {"action": "light.turn_on", "data": {"entity_id": LAMP, "brightness": 255}},
    ]
    await run_script(bench, {"parallel": steps[::order]})
    assert (board.lit(), board.chip.duties[0]) == ({0, 1, 2, 3}, 1)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("only_the_helper", [False, True])
@pytest.mark.parametrize("dimmed", [[LAMP], [LAMP, DESK]])
async def test_a_helper_does_not_undo_a_parallel_step(
    bench, board, order, only_the_helper, dimmed
):
    helper = await add_helper(bench, LAMP, SPOT)
    target = but(LAMP, target=[helper] if only_the_helper else "all")
    steps = [
        {"action": "light.turn_on", "data": target | {"brightness": 255}},
        {"action": "light.turn_on", "data": {"entity_id": dimmed, "brightness": 5}},
    ]
    await run_script(bench, {"parallel": steps[::order]})
    assert [bench.attributes(e)["brightness"] for e in (LAMP, SPOT)] == [5, 255]


@pytest.mark.parametrize("order", [1, -1])
async def test_a_parallel_step_can_switch_an_excluded_groups_channel(
    bench, board, order
):
    steps = [
        {"action": "light.turn_on", "data": but(LAMP) | {"brightness": 255}},
        {"action": "light.turn_off", "data": {"entity_id": CHANNELS[0]}},
    ]
    await run_script(bench, {"parallel": steps[::order]})
    assert board.lit() == set(range(1, 8))


@pytest.mark.parametrize("target", ["all", [CHANNELS[0]], [CHIP]])
async def test_a_call_that_starts_before_its_event_is_delivered(
    bench, hass, board, target
):
    automation = {
        "triggers": [{"trigger": "state", "entity_id": "sensor.door"}],
        "actions": [{"action": "light.turn_off", "data": but(LAMP, target=target)}],
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    hass.states.async_set("sensor.door", "open")
    await bench.settle()
    assert board.lit() == set(range(8 if target == [CHANNELS[0]] else 4))


@contextmanager
def counting_work():
    """Yield a list that gets an item for each call made by or to the light platform."""
    work, folder = [], str(Path(calls.__file__).parent)

    def count(frame, event, _arg):
        if event in ("call", "c_call") and frame.f_code.co_filename.startswith(folder):
            work.append(event)

    sys.setprofile(count)
    try:
        yield work
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("blocking", [True, False])
@pytest.mark.parametrize("light", ["light.bulb", SPOT, CHANNELS[4], "light.helper"])
async def test_the_work_grows_only_as_fast_as_a_scripts_calls(
    bench, hass, board, light, blocking
):
    await add_helper(bench, await Bulb().add(hass), SPOT)

    async def work_for(count):
        call = partial(hass.services.async_call, "light", context=Context())
        with counting_work() as work:
            for _ in range(count):
                await call("turn_on", {"entity_id": [light]}, blocking)
            await bench.settle()
            await call("turn_off", but(LAMP), True)
        assert board.lit() == {0, 1, 2, 3}
        return len(work)

    assert await work_for(200) < 2.05 * await work_for(100)


async def test_an_exclude_works_while_a_long_scripts_first_calls_are_forgotten(
    bench, hass, board
):
    helper = await add_helper(bench, LAMP, SPOT)
    call = partial(hass.services.async_call, "light", blocking=True, context=Context())
    for _ in range(5):
        await call("turn_on", {"entity_id": [helper]})
        await bench.wait(3)
        await call("turn_off", but(LAMP))
        assert board.lit() == {0, 1, 2, 3}
        await bench.wait(3)
