"""For any lights, pins and commands, on any model, every limit holds in every frame.

Set NXP_LED_SEEDS for a longer run.
"""

import math
import os
from random import Random

import pytest
from pytest import approx

from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.chips.chip import Driver, Feature

from ..bench import group, light, pin

SEEDS = range(int(os.environ.get("NXP_LED_SEEDS", "3")))
EFFECTS = ["off", "blink", "blink_fast", "breathe", "candle", "colorloop", "chase"]


def some_settings(random):
    """Return a few of a light's settings."""
    settings = {
        "curve": random.choice(["linear", "perceptual"]),
        "min_output": random.choice([0, random.uniform(0, 4)]),
        "max_output": random.choice([99.9, random.uniform(4.1, 100)]),
        "transition": random.uniform(0, 0.5),
        "channel_current": random.uniform(1, 100),
    }
    return {key: value for key, value in settings.items() if random.random() < 0.5}


class Wiring:
    """A chip's random lights, groups and pins, and the limits on its outputs."""

    def __init__(self, model, random):
        """Wire the channels up, from the first to the last."""
        self.options = {"channel_current": 20} | some_settings(random)
        self.options["fine_dimming"] = random.random() < 0.7
        if Feature.DRIVER in model.features:
            self.options["driver"] = random.choice(list(Driver)).value
        self.parts, self.settings, self.pins = [], {}, {}
        has_pwm = Feature.CHANNEL_PWM in model.features
        uses = ["channel", "light", "output", "CW", "RGB", "RGBA", "RGBW", "RGBCW"]
        while (first := len(self.settings) + len(self.pins)) < model.channels:
            use = random.choice(uses + ["pwm", "fan"] * has_pwm) if first else "light"
            own, name = some_settings(random), f"Part {first}"
            own["night_light"] = random.random() < 0.5
            if use in ("output", "pwm", "fan"):
                invert = random.random() < 0.5
                self.parts.append(pin(first, use, invert, name))
                self.pins[first] = use, invert
            elif not use.isupper():
                self.parts += [light(first, name, **own)] * (use == "light")
                self.settings[first] = self.options | (own if use == "light" else {})
            elif first + len(use) <= model.channels:
                own["constant_brightness"] = random.random() < 0.5
                own["white_kelvin"] = random.randint(1500, 6000)
                self.parts.append(group(use, first, name, **own))
                for channel in range(first, first + len(use)):
                    self.settings[channel] = self.options | own
        if random.random() < 0.7:
            at_full = sum(s["channel_current"] for s in self.settings.values())
            self.options["max_current"] = at_full * random.uniform(0.02, 0.5)
        self.wanted = dict.fromkeys(self.pins, 0)
        """The duty that each pin was last given, by its channel."""

    def check_lights(self, duties):
        """Fail if a light is above its own limit, or all are above the budget."""
        total = lowest = 0
        for channel, settings in self.settings.items():
            duty, current = duties[channel], settings["channel_current"]
            assert duty <= settings.get("max_output", 100) / 100
            total += current * duty
            # The one exception: a light that is lit keeps its lowest output.
            lowest += current * min(duty, settings.get("min_output", 0) / 100 + 1 / 256)
        assert total <= max(self.options.get("max_current", math.inf), lowest) + 1e-3

    def check_pins(self, board):
        """Fail unless each pin has just the duty that it was given."""
        for channel, (_, invert) in self.pins.items():
            duty = self.wanted[channel]
            error = 1 / 512 if duty % 1 else 0
            assert board.high(channel) == approx(abs(invert - duty), abs=error + 1e-9)
            assert board.chip.pins[channel].blink is None


async def move_a_pin(bench, wiring, random):
    """Give one pin a new duty."""
    channel = random.choice(list(wiring.pins))
    percent = random.choice([0, 100, random.randint(1, 99)])
    match wiring.pins[channel][0]:
        case "output":
            percent = 100 * bool(percent)
            action, fields = f"switch.turn_{'on' if percent else 'off'}", {}
        case "fan":
            action, fields = "fan.set_percentage", {"percentage": percent}
        case _:
            action, fields = "number.set_value", {"value": percent}
    wiring.wanted[channel] = percent / 100
    await bench.call(action, f"{action.split('.')[0]}.part_{channel}", **fields)


async def command_lights(bench, random):
    """Give some lights any command."""
    lights = bench.hass.states.async_entity_ids("light")
    options = {
        "brightness": random.choice([0, 1, 255, 255, random.randint(1, 255)]),
        "transition": random.choice([0, 0.3, 20]),
        "effect": random.choice(EFFECTS),
        "flash": "short",
    }
    options |= random.choice(
        [
            {"rgb_color": [random.randint(0, 255) for _ in "rgb"]},
            {"rgbww_color": [random.choice([1, 255]) for _ in range(5)]},
            {"color_temp_kelvin": random.randint(1500, 9000)},
        ]
    )
    fields = {key: value for key, value in options.items() if random.random() < 0.4}
    await bench.on(random.sample(lights, random.randint(1, len(lights))), **fields)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("model", MODELS)
async def test_every_limit_holds_after_every_transfer(bench, model, seed):
    random = Random(f"{model} {seed}")
    wiring = Wiring(MODELS[model], random)
    board = await bench.add(model, *wiring.parts, **wiring.options)
    frames = []

    def record_frame(_transfer):
        frames.append((board.chip.duties, board.chip.pins))

    for step in range(30):
        if wiring.pins and step % 5 == 0:
            await move_a_pin(bench, wiring, random)
        if step % 10 == 9:
            board.chip.power_cycle()
            await bench.restart(board)
        if step % 7 == 6:
            value = random.choice([100, random.randint(1, 100)])
            await bench.call(
                "number.set_value", "number.chip_master_dimmer", value=value
            )
        record_frame(None)
        board.adapter.on_transfer = record_frame
        await command_lights(bench, random)
        await bench.wait(0.2)
        board.adapter.on_transfer = None

        wiring.check_pins(board)
        for duties, pins in frames:
            wiring.check_lights(duties)
            assert [pins[n] for n in wiring.pins] == [
                frames[0][1][n] for n in wiring.pins
            ]
        frames.clear()
