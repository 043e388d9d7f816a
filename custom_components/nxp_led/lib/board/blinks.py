"""Blinks: offering the endless ones to the chip, and drawing all the others."""

from collections.abc import Sequence

from ..chips.frame import Blink, Frame
from ..lights.effects import blink_phase
from ..lights.painting import Layer

# Endless blinks of up to this many seconds share one clock, and so are in phase. Any
# other counts from its command, or it might begin with a long dark part.
LONGEST_SHARED_PERIOD = 11.0


def blinking(layers: Sequence[Layer]) -> list[tuple[Layer, Blink]]:
    """Return the layers that blink where they show, each with its rhythm."""
    return [
        (layer, blink)
        for layer in layers
        if (blink := (layer.notification or layer.light).state.blink) and layer.bits
    ]


def endless(layers: Sequence[tuple[Layer, Blink]]) -> dict[Blink, int]:
    """Return the channels of each endless blink, with the oldest blink first."""
    by_age = sorted(
        (_since(layer), layer.bits, blink)
        for layer, blink in layers
        if _is_endless(layer)
    )
    channels: dict[Blink, int] = {}
    for _, bits, blink in by_age:
        channels[blink] = channels.get(blink, 0) | bits
    return channels


def draw_in_software(
    frame: Frame, layers: Sequence[tuple[Layer, Blink]], now: float
) -> None:
    """Mask the channels that are dark just now in blinks that the chip does not run."""
    for layer, blink in layers:
        if layer.bits & frame.blinks.get(blink, 0):
            continue
        shared = _is_endless(layer) and blink.period <= LONGEST_SHARED_PERIOD
        lit, edge = blink_phase(blink, 0.0 if shared else _since(layer), now)
        frame.until = min(frame.until, edge)
        frame.masked |= 0 if lit else layer.bits


def _is_endless(layer: Layer) -> bool:
    return layer.notification is None or layer.notification.endless


def _since(layer: Layer) -> float:
    light, _, notification = layer
    return notification.start if notification else light.blinking_since
