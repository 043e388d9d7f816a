"""Building a chip's lights, pins and current budget from its configuration."""

from collections.abc import Collection
import math

from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.util.color import color_temperature_to_rgb

from .chip_config import ChipConfig
from .lib.board.board import Board
from .lib.board.budget import Budget
from .lib.board.channel_map import ChannelMap
from .lib.chips.chip import Chip
from .lib.color.mixer import Leds, Mixer
from .lib.lights.effects import EffectClock
from .lib.lights.light import Light
from .lib.lights.night_light import night_light_for
from .lib.pins.all_pins import Pins
from .lib.pins.output import Output, PinMode, PinState, Supply
from .parts import Pin
from .unique_ids import channel_key, night_key

# Whether each value of `on_start` means on or off. Any other restores the saved state.
STARTS_ON = {STATE_ON: True, STATE_OFF: False}


def build_board(config: ChipConfig, disabled: Collection[str]) -> Board:
    """Return a board with its lights off, given the keys of the disabled entities."""
    chip = config.model.chip(config.settings)
    clock, budget = EffectClock(), _budget(config, chip)

    def light(key: str, channels: tuple[int, ...], leds: Leds) -> Light:
        settings = config.settings_of(channels[0])
        mixer = Mixer(leds, settings.make_curve(), color_temperature_to_rgb)
        named_light = config.named_light_on(channels[0])
        subentry_id = named_light.id if named_light else None
        current = budget.currents[channels[0]]
        by_channel = named_light.led_scales if named_light else {}
        scales = tuple(by_channel.get(channel, 1.0) for channel in channels)
        return Light(
            key,
            channels,
            mixer,
            clock,
            led_scales=scales,
            transition=settings.transition,
            subentry_id=subentry_id,
            settings=(
                leds,
                scales,
                settings._replace(transition=0, channel_current=current),
            ),
        )

    channels = [light(channel_key(n), (n,), Leds()) for n in config.light_channels]
    groups = [
        light(named_light.key, named_light.channels, named_light.leds)
        for named_light in config.named_lights
        if named_light.is_group
    ]
    with_night_light = {
        each.key for each in config.named_lights if each.has_night_light
    }
    night_lights = {
        lamp: night_light_for(lamp, night_key(lamp.key))
        for lamp in (*groups, *channels)
        if lamp.key in with_night_light
    }
    channel_map = ChannelMap(channels, groups, night_lights)
    enabled = [light for light in channel_map.top_level if light.key not in disabled]
    left_out = {
        named_light.key
        for named_light in config.named_lights
        if not named_light.in_chip_light
    }
    return Board(
        chip,
        channel_map,
        members=[light for light in enabled if light.key not in left_out],
        enabled=enabled,
        pins=Pins(
            outputs={
                pin.id: build_output(pin)
                for pin in config.pins
                if pin.mode not in (PinMode.INPUT, PinMode.SUPPLY)
            },
            supplies={
                pin.id: Supply(pin.channel, pin.invert, pin.off_delay)
                for pin in config.pins_in(PinMode.SUPPLY)
            },
            off_levels=config.settings.off_levels,
            lit_when_high=chip.driver.lit_when_high,
        ),
        budget=budget,
        curve=config.light_settings.make_curve(),
        clock=clock,
        lights_on_start=STARTS_ON.get(config.on_start),
    )


def build_output(pin: Pin) -> Output:
    """Return a switch or a fan that is off, or a number at its minimum."""
    is_number = pin.mode is PinMode.PWM
    return Output(
        channel=pin.channel,
        mode=pin.mode,
        inverted=pin.invert,
        values=(pin.minimum, pin.maximum),
        duties=(pin.min_output / 100, pin.max_output / 100),
        state=PinState(is_number, pin.minimum if is_number else pin.maximum),
        max_on_time=pin.max_on_time or math.inf,
        kick_start=pin.kick_start,
    )


def _budget(config: ChipConfig, chip: Chip) -> Budget:
    known = {
        channel: current
        for channel in config.light_channels
        if (current := config.settings_of(channel).channel_current)
    }
    # A light can be enabled or removed without any form, so a chip with a budget can
    # have a channel whose current is unknown. That channel is assumed to draw the most
    # that any other does, or else the most that the chip's pin can.
    worst = max(known.values(), default=config.model.pin_current)
    unknown = worst if config.max_current else 0.0
    currents = [0.0] * config.model.channels
    for channel in config.light_channels:
        currents[channel] = known.get(channel, unknown)
    return Budget(chip, currents, config.max_current)
