"""Building a chip's lights from its configuration."""

from collections.abc import Callable

from homeassistant.util.color import color_temperature_to_rgb

from .chips.chip import Chip
from .config import ChipConfig
from .lighting.color import Kind
from .lighting.effects import EffectClock
from .lighting.light import Light
from .lighting.mixer import Leds, Mixer
from .lighting.rig import Rig
from .lighting.show import Output, Show


def build_show(config: ChipConfig, chip: Chip, in_use: Callable[[Light], bool]) -> Show:
    """Return a dark show, whose cells are the visible lights that are in use."""
    clock = EffectClock()
    single = Mixer(Leds(Kind.SINGLE), config.curve, color_temperature_to_rgb)
    pins = {pin.channel for pin in config.pins}
    rig = Rig(
        channels=(
            Light(f"channel_{channel}", (channel,), single, clock)
            for channel in range(config.model.channels)
            if channel not in pins
        ),
        groups=(
            Light(
                group.id,
                group.channels,
                Mixer(
                    Leds(group.kind, group.white_balance),
                    config.curve,
                    color_temperature_to_rgb,
                ),
                clock,
            )
            for group in config.groups
        ),
    )
    cells = [light for light in rig.visible if in_use(light)]
    show = Show(chip, rig, cells, config.curve, clock)
    show.outputs = {pin.id: Output(pin.channel, pin.invert) for pin in config.outputs}
    return show
