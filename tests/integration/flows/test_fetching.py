"""Fetching a step again shows its form, and changes nothing."""

import inspect

import pytest

from custom_components.nxp_led.config_flow import NxpLedConfigFlow
from custom_components.nxp_led.flows.groups import GroupFlow
from custom_components.nxp_led.flows.lights import LightFlow
from custom_components.nxp_led.flows.options import NxpLedOptionsFlow
from custom_components.nxp_led.flows.pins import PinFlow

from ..bench import group, light, pin, writes
from ..forms import Form
from ..take_over.old_integration import Old, light as old_light

TOO_MUCH = {"advanced": {"channel_current": 300}}
NEW = {"name": "New", "channel": "5"}
WHITES = {"name": "New", "white": "5", "cold_white": "6"}
FIND = {"name": "New", "identify": True}


async def fetch_twice(bench, form):
    """Fail if fetching changes the form, an entry or a chip. Return the step."""

    def everything():
        entries = bench.hass.config_entries.async_entries()
        return (
            (form.step, form.description, list(form.fields), form.suggested),
            [entry.as_dict() for entry in entries],
            [len(writes(adapter)) for adapter in bench.kernel.adapters.values()],
        )

    before = everything()
    for _ in range(2):
        await form.fetch()
        assert everything() == before
    return form.step


def steps_of(flow):
    """Return the steps that are ours, and not Home Assistant's."""
    return {
        name.removeprefix("async_step_")
        for name, method in inspect.getmembers(flow, inspect.isfunction)
        if name.startswith("async_step_") and "nxp_led" in method.__module__
    }


@pytest.mark.parametrize(
    ("flow", "kind", "part", "ways"),
    [
        (LightFlow, "light", light(0), [[NEW | TOO_MUCH], [FIND, {}]]),
        (GroupFlow, "group", group("CW"), [[WHITES | TOO_MUCH], [FIND, {}]]),
        (
            PinFlow,
            "pin",
            pin(0, "output"),
            [[NEW | {"mode": "pwm"}], [NEW | {"mode": "fan"}]],
        ),
    ],
)
async def test_every_step_of_a_subentry(bench, flow, kind, part, ways):
    board = await bench.add("pca9634", part)
    seen = set()
    for edited in (None, *board.entry.subentries):
        for answers in ways:
            form = await Form.subentry(bench, board, kind, edited)
            seen.add(await fetch_twice(bench, form))
            for answer in answers:
                seen.add(await fetch_twice(bench, await form.submit(**answer)))
            await form.close()
    assert seen == steps_of(flow)


async def test_every_step_of_the_options(bench):
    form = await Form.options(bench, await bench.add("pca9633"))
    seen = {await fetch_twice(bench, form)}
    seen.add(await fetch_twice(bench, await form.submit(**TOO_MUCH)))
    assert seen == steps_of(NxpLedOptionsFlow)


async def test_every_step_of_adding_and_moving_a_chip(bench):
    seen = {await fetch_twice(bench, await Form.config(bench))}
    bench.adapter().add_chip("pca9633", 0x10)
    form = await Form.config(bench)
    for answer in ({"model": "pca9633", "bus": "1"}, {"address": "10"}, {}):
        seen.add(await fetch_twice(bench, form))
        await form.submit(**answer)
    board = await bench.add("pca9633")
    seen.add(await fetch_twice(bench, await Form.reconfigure(bench, board)))
    old = await Old(bench, old_light("Desk", 0)).load()
    seen.add(await fetch_twice(bench, await old.offer()))
    assert seen == steps_of(NxpLedConfigFlow)
