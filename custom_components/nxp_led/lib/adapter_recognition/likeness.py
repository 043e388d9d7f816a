"""Guessing which adapter is a remembered one, if it has moved and has no serial.

The clues, from the strongest down:

| Clue   | The adapter                                    | As after                |
|--------|------------------------------------------------|-------------------------|
| NAME   | is a board's bus with the same name            | a move from a Pi 3 to 4 |
| NUMBER | is a board's bus with the same fixed number    | a move from a Pi 4 to 5 |
| KIND   | is the same USB product, is on i2c-gpio too,   | a change of ports       |
|        | or is the same channel of such a multiplexer   |                         |

No clue counts for an adapter that `contradicts` what is remembered. The number of a USB
port is no clue, since every controller has a port 1.
"""

from collections.abc import Collection, Mapping
from enum import IntFlag

from .identity import Identity

# Firmware fixes the numbers of a board's own buses. On a Raspberry Pi, those from this
# one up may be handed out in the order that adapters appear, and so mean nothing.
FIRST_FREE_NUMBER = 11


class Clues(IntFlag):
    """What two adapters have in common. One clue outweighs all the weaker ones."""

    NONE = 0
    KIND = 1
    NUMBER = 2
    NAME = 4


def contradicts(remembered: Identity, present: Identity) -> bool:
    """Tell whether an adapter cannot be the remembered one, wherever it is."""
    return (
        remembered.is_usb != present.is_usb
        or (remembered.is_usb and remembered.product != present.product)
        or remembered.serial != present.serial
        or remembered.channels != present.channels
        # A display's bus may acknowledge every address, and has a monitor on it.
        or remembered.is_display
        or present.is_display
    )


def clues(remembered: Identity, present: Identity, same_number: bool = False) -> Clues:
    """Return the reasons to think that an adapter is the remembered one."""
    if contradicts(remembered, present):
        return Clues.NONE
    if remembered.is_usb:
        return Clues.KIND
    found = Clues.NONE
    if remembered.product == present.product:
        found |= Clues.NAME
    if remembered.channels or (remembered.is_gpio and present.is_gpio):
        found |= Clues.KIND
    if same_number and remembered.is_gpio == present.is_gpio:
        found |= Clues.NUMBER
    return found


def best_match(
    remembered: Identity,
    old_number: int | None,
    candidates: Mapping[int, Identity],
    missing: Collection[Identity],
) -> int | None:
    """Return the number of the one candidate that is most like a remembered adapter.

    `missing` are similar adapters that are not where they were either. There is no
    match if the best candidate could as well be one of those.
    """
    fixed = not remembered.channels and (old_number or 0) < FIRST_FREE_NUMBER
    scores = {
        number: clues(remembered, each, fixed and number == old_number)
        for number, each in candidates.items()
    }
    top = max(scores.values(), default=Clues.NONE)
    best = [number for number, score in scores.items() if score == top]
    if not top or len(best) > 1:
        return None
    contested = any(clues(other, candidates[best[0]]) >= top for other in missing)
    return None if contested else best[0]
