"""Doing random things to a chip's lights, its bus and its Home Assistant."""

import math
import os

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
import pytest

from custom_components.nxp_led.lib.chips import MODELS

from ..bench import perceptual

STEPS = math.ceil(int(os.environ.get("NXP_LED_STEPS", "2600")) / len(MODELS))
LONGEST_FADE = 12
NIGHT_LIGHT = "light.lamp_night_light"
BLINK_PERIODS = {"blink": 1, "blink_fast": 1 / 3}


def linear(value):
    """Return the share of light for an sRGB value."""
    value /= 255
    return value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4


class RandomSteps:
    """Gives one chip random commands, faults and restarts, one for each `step`."""

    def __init__(self, bench, wall_clock, board, random):
        """Find the lights."""
        self.bench = bench
        self.wall_clock = wall_clock
        self.board = board
        self.random = random
        self.grouped = 3 if board.entry.subentries else 0
        """How many channels, from 0 up, belong to the RGB group."""
        self.lights = bench.hass.states.async_entity_ids("light")
        # Repeating a light makes it more likely to be picked.
        self.lights += [board.all, *["light.lamp"] * self.grouped]

    async def step(self):
        """Pick one of `actions` by its weight, and do it."""
        actions = self.actions()
        (action,) = self.random.choices(list(actions), list(actions.values()))
        # pytest shows this if the test fails.
        print(f"{self.bench.clock.now:.3f} {action.__name__}")
        await action()

    def actions(self):
        """Return each thing that a step can do, with its weight."""
        return {
            self.command: 20,
            self.long_fade: 3,
            self.dim: 2,
            self.stop: 2,
            self.wait: 10,
            self.reset: 2,
            self.half_write: 3,
            self.lose_contact: 1,
            self.unplug: 1,
            self.reconnect: 4,
            self.reload: 1,
            self.restart: 1,
        }

    async def command(self):
        """Turn a light on, with any fields."""
        random, light = self.random, self.random.choice(self.lights)
        effects = ["off", "off", "breathe", *BLINK_PERIODS]
        options = {
            "brightness": random.choice([0, 0, 1, 255, random.randint(1, 255)]),
            "rgb_color": [
                random.choice([0, 255, random.randint(0, 255)]) for _ in "rgb"
            ],
            "transition": random.uniform(0, 1),
            "effect": random.choice(
                effects + ["chase", "wipe"] * (light == self.board.all)
            ),
        }
        fields = {key: value for key, value in options.items() if random.random() < 0.5}
        if random.random() < 0.05:
            fields["flash"] = "short"
        await self.call("light.turn_on", light, **fields)

    async def long_fade(self):
        """Start a fade that is long enough to be saved, and to report its progress."""
        random = self.random
        brightness = {"brightness_pct": random.choice([0, random.uniform(0, 100)])}
        color = {"rgb_color": [random.randint(0, 255) for _ in "rgb"]}
        fields = random.choice([brightness, color, brightness | color])
        duration = random.uniform(10.1, LONGEST_FADE)
        await self.call("nxp_led.fade", duration=duration, **fields)

    async def dim(self):
        """Start dimming a light, as a held button does."""
        direction = self.random.choice(["up", "down", "alternate"])
        await self.call("nxp_led.dim", direction=direction, duration=2)

    async def stop(self):
        """Stop a light's dimming or fade, as letting go of the button does."""
        await self.call("nxp_led.stop")

    async def call(self, action, light=None, **fields):
        """Call an action, which may only fail where the chip is out of reach."""
        try:
            await self.bench.call(
                action, light or self.random.choice(self.lights), **fields
            )
        except HomeAssistantError:
            assert not self.in_reach

    @property
    def in_reach(self):
        """Whether the chip can be reached, so that an action must work."""
        return self.board.chip.connected and self.board.adapter.plugged

    async def wait(self):
        """Let some time pass."""
        await self.bench.wait(self.random.expovariate(3))

    async def reset(self):
        """Cause a brown-out."""
        self.board.chip.power_cycle()

    async def half_write(self):
        """Start or stop breaking transfers off in the middle."""
        self.board.adapter.fail_randomly(
            self.random.choice([0, 0.1]), self.random.random()
        )

    async def lose_contact(self):
        """Pull the chip's wires."""
        self.board.chip.connected = False

    async def unplug(self):
        """Pull the adapter."""
        self.board.adapter.unplug()

    async def reconnect(self):
        """Connect the chip again, and plug its adapter in."""
        self.board.chip.connected = True
        self.board.adapter.plug()

    async def reload(self):
        """Reload the entry, which fails while the chip is out of reach."""
        await self.bench.reload(self.board)

    async def restart(self):
        """Restart Home Assistant, whose clock may then be wrong."""
        self.wall_clock.ahead = self.random.choice([0, -1e6, 1e6])
        await self.bench.restart(self.board, after=self.random.expovariate(1))

    async def come_to_rest(self):
        """Reconnect, end the moving effects, and outwait fades and a health check."""
        bench, board = self.bench, self.board
        await self.reconnect()
        while bench.state(board.all) == "unavailable":
            await bench.wait(1)
            if board.entry.state is ConfigEntryState.SETUP_IN_PROGRESS:
                await bench.hass.async_block_till_done(wait_background_tasks=True)
        if bench.attributes(board.all)["effect"] in ("chase", "wipe"):
            await bench.on(board.all, effect="off")
        for light in self.lights:
            if bench.attributes(light).get("effect") == "breathe":
                await bench.on(light, effect="off")
        if self.random.random() < 0.5:
            await bench.call("nxp_led.stop", board.all)
        await bench.wait(LONGEST_FADE + 1)

    def reported_duties(self):
        """Return the duties that the channels' lights report, and those of the group.

        Without a group, the two lists are the same.
        """
        bench = self.bench
        by_channel = [
            perceptual(bench.attributes(self.board.channel(n))["brightness"] or 0)
            for n in range(self.board.chip.channels)
        ]
        by_group = by_channel
        if self.grouped:
            glows = bench.state("light.lamp") == "off"
            group_attributes = bench.attributes(NIGHT_LIGHT if glows else "light.lamp")
            level = perceptual(group_attributes["brightness"] or 0)
            by_group = [
                level * linear(value)
                for value in group_attributes["rgb_color"] or (0, 0, 0)
            ]
            if glows:
                by_channel = by_group + by_channel[self.grouped :]
        return by_channel, by_group

    async def compare(self):
        """Check the pins against what Home Assistant reports."""
        await self.come_to_rest()
        if self.grouped and self.bench.state(NIGHT_LIGHT) == "on":
            # A weak LED may round to dark, and a night light reports no single LEDs.
            await self.bench.on(NIGHT_LIGHT, brightness=255, color_name="magenta")
        frames = self.bench.film(self.board)
        await self.bench.wait(1)
        self.board.chip.on_change = None
        by_channel, by_group = self.reported_duties()
        # Blinks that are drawn in software are dark in some frames.
        shown = [
            max(column)
            for column in zip(*(duties for _, duties in frames), strict=True)
        ]

        assert [bool(duty) for duty in shown] == [bool(duty) for duty in by_channel]
        for channel, pin in enumerate(self.board.chip.pins):
            drawn = any(duties[channel] != shown[channel] for _, duties in frames)
            effect = self.bench.attributes(self.board.channel(channel))["effect"]
            if effect in BLINK_PERIODS:
                assert drawn or pin.blink.period == pytest.approx(
                    BLINK_PERIODS[effect], rel=0.01
                )
            elif channel >= self.grouped:
                assert not drawn
                assert pin.blink is None

        # A PCA953x has two PWM engines. With more levels, only their order is kept.
        in_between = {duty for duty in by_channel if 0 < duty < 1}
        if self.board.chip.model.startswith("pca953") and len(in_between) > 2:
            pairs = sorted(zip(by_channel, shown, strict=True))
            assert [duty for _, duty in pairs] == sorted(shown)
            return
        assert shown[self.grouped :] == pytest.approx(
            by_channel[self.grouped :], abs=1 / 256
        )
        # What a group and its channels report of each other is rounded to 8 bits.
        for reported in (by_channel, by_group):
            assert shown[: self.grouped] == pytest.approx(
                reported[: self.grouped], abs=0.012
            )
