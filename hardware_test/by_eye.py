"""The checks that need someone to watch the LEDs. Each starts on a dark chip."""

from itertools import pairwise

from custom_components.nxp_led.lib.brightness_to_duty import duty_for
from custom_components.nxp_led.lib.chips.chip import Driver, Settings
from custom_components.nxp_led.lib.chips.frame import Blink
from custom_components.nxp_led.lib.chips.modes import INVRT, MODE2
from custom_components.nxp_led.lib.i2c.pacing import FRAME, FRAME_RATE

from .board import Board, Film, Sight
from .findings import Observation

FADE_SECONDS = 6
BLINK_SECONDS = 30
# One bit for each of the channels 0, 3, 6 and so on, up to 21.
EVERY_THIRD = 0x249249


def _lit(film: Film) -> bool:
    return any(pin.duty for pin in film[-1])


def _look(board: Board) -> bool:
    return board.eyes.see("Are the LEDs lit now?", _lit)


def _word(lit: bool) -> str:
    return "lit" if lit else "dark"


def on_and_off(board: Board) -> Observation:
    """See whether the LEDs are lit when switched on, and dark when switched off."""
    board.show(board.frame(0.25))
    on = _look(board)
    board.show(board.frame(0))
    off = _look(board)
    board.sights[board.driver] = Sight(on, off)
    return Observation(f"{_word(on)} when on, {_word(off)} when off")


def sleep_with_invrt(board: Board) -> Observation:
    """See whether a sleeping chip still inverts its outputs.

    INVRT is set whatever the wiring, so LEDs that do not need it should now be lit.
    """
    frame = board.frame(0, resting=True)
    driver = next(
        driver
        for driver in Driver
        if driver.totem_pole == board.driver.totem_pole
        and board.model.chip(Settings(driver=driver)).encode(frame)[MODE2] & INVRT
    )
    board.show(frame, driver=driver)
    return Observation(_word(_look(board)))


def slow_fade(board: Board) -> Observation:
    """See whether a PCA9685 flickers because it drops a PWM cycle at each update."""

    def dipped(film: Film) -> bool:
        return any(after[0].duty < before[0].duty for before, after in pairwise(film))

    board.eyes.watch(f"The LEDs will fade up for {FADE_SECONDS} s. Look for flicker.")
    start, frames = board.clock.monotonic(), FADE_SECONDS * FRAME_RATE
    for number in range(1, frames + 1):
        board.clock.sleep(max(0, start + number * FRAME - board.clock.monotonic()))
        board.show(board.frame(duty_for(0.75 * number / frames)))
    return Observation(
        "flickers" if board.eyes.see("Did they flicker?", dipped) else "smooth"
    )


def chase(board: Board) -> Observation:
    """See whether writing only the CHASE register moves a pattern along the LEDs."""

    def moved(film: Film) -> bool:
        return len({tuple(pins) for pins in film[-3:]}) == 3

    board.eyes.watch("Every third LED will be lit, and that pattern should move.")
    for step in range(12):
        lit = EVERY_THIRD << step % 3
        board.show(board.frame(0.25, masked=board.all_channels & ~lit))
        board.clock.sleep(0.3)
    return Observation(
        "moves" if board.eyes.see("Did it move?", moved) else "does not move"
    )


def counted_blinks(board: Board) -> Observation:
    """Let the chip blink by itself, and ask how many blinks there were."""

    def blinks(film: Film) -> int:
        periods = [pins[0].blink.period for pins in film if pins[0].blink]
        return round(BLINK_SECONDS / periods[-1])

    board.eyes.watch(f"The LEDs will blink for {BLINK_SECONDS} s. Count the blinks.")
    board.show(board.frame(0.25, blinks={Blink(1, 0.5): board.all_channels}))
    board.clock.sleep(BLINK_SECONDS)
    board.show(board.frame(0))
    count = board.eyes.count("How many blinks did you count?", blinks)
    return Observation(f"{count} in {BLINK_SECONDS} s", count / BLINK_SECONDS)
