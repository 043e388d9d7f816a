"""A fault in working out a call's target must not cost the command."""

import asyncio

import pytest

from ..bench import group, pin


@pytest.mark.parametrize("light", ["light.chip", "light.chip_channel_0"])
@pytest.mark.parametrize(
    "broken",
    ["targets.async_current_call", "member.async_scene_with", "chip.async_scene_with"],
)
async def test_the_light_does_what_it_was_plainly_asked(
    bench, monkeypatch, caplog, broken, light
):
    board = await bench.add("pca9633", group("RGB", 1), pin(0, "output"))
    other = await bench.add("pca9634", group("RGB"), address=0x40, name="Other")
    light = light.replace("chip", "other")
    await bench.call("switch.turn_on", "switch.output")
    await bench.on([light])

    def fail(*_):
        raise RuntimeError("injected")

    monkeypatch.setattr(f"custom_components.nxp_led.light.{broken}", fail)
    await asyncio.gather(
        bench.off([light, other.all, board.channel(1)]),
        bench.call("switch.turn_off", "switch.output"),
    )
    assert (other.lit(), board.high(0)) == (set(), 0)
    assert "while working out the target" in caplog.text
