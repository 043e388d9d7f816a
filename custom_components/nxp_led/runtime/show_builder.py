"""Building a chip's lights, pins and current budget from its configuration."""

from collections.abc import Collection

from homeassistant.util.color import color_temperature_to_rgb

from ..chip_config import ChipConfig, Pin, channel_key
from ..lib.chips.chip import Chip
from ..lib.lighting.budget import Budget
from ..lib.lighting.effects import EffectClock
from ..lib.lighting.light import Light
from ..lib.lighting.mixer import Leds, Mixer
from ..lib.lighting.pins import Output, PinMode
from ..lib.lighting.rig import Rig
from ..lib.lighting.show import Show


def build_show(config: ChipConfig, chip: Chip, disabled: Collection[str]) -> Show:
    """Return a dark show, given the keys of the lights that are disabled."""
    clock = EffectClock()

    def light(key: str, channels: tuple[int, ...], leds: Leds) -> Light:
        settings = config.settings_of(channels[0])
        mixer = Mixer(leds, settings.make_curve(), color_temperature_to_rgb)
        lamp = config.lamp_on(channels[0])
        lamp_id = lamp.id if lamp else None
        return Light(key, channels, mixer, clock, settings.transition, lamp_id)

    rig = Rig(
        channels=(light(channel_key(n), (n,), Leds()) for n in config.light_channels),
        groups=(
            light(lamp.key, lamp.channels, lamp.leds)
            for lamp in config.lamps
            if lamp.is_group
        ),
    )
    return Show(
        chip,
        rig,
        cells=[light for light in rig.visible if light.key not in disabled],
        outputs={
            pin.id: _output(pin) for pin in config.pins if pin.mode is not PinMode.INPUT
        },
        budget=_budget(config, chip),
        curve=config.light_settings.make_curve(),
        clock=clock,
    )


def _output(pin: Pin) -> Output:
    is_number = pin.mode is PinMode.PWM
    return Output(
        channel=pin.channel,
        mode=pin.mode,
        inverted=pin.invert,
        values=(pin.minimum, pin.maximum),
        duties=(pin.min_output / 100, pin.max_output / 100),
        on=is_number,
        value=pin.minimum if is_number else pin.maximum,
    )


def _budget(config: ChipConfig, chip: Chip) -> Budget:
    known = {
        channel: current
        for channel in config.light_channels
        if (current := config.settings_of(channel).channel_current)
    }
    # No form sees a light being enabled or removed, so a budget can meet a channel
    # with no current. The worst is assumed for it.
    worst = max(known.values(), default=config.model.pin_current)
    unknown = worst if config.max_current else 0.0
    currents = [0.0] * config.model.channels
    for channel in config.light_channels:
        currents[channel] = known.get(channel, unknown)
    return Budget(chip, currents, config.max_current)
