"""The checks that need only reads and writes. Each starts on a dark chip."""

from itertools import pairwise
from random import Random
from statistics import fmean

from custom_components.nxp_led.lib.chips import modes, pca953x, pca963x, pca9685
from custom_components.nxp_led.lib.chips.frame import Blink, Frame
from custom_components.nxp_led.lib.errors import BusError, TransferRefusedError
from custom_components.nxp_led.lib.i2c.adapter import Message

from .board import LONGEST_CYCLE, Board
from .findings import Observation, SkippedError

JOINED_WRITES = 1000
FREQUENCY_CHANGES = 50
SLEEPS = 8
# The PCA9685's lowest PWM frequency, in Hz. Its long cycle of 42 ms makes it most
# likely that a write arrives before the cycle has ended.
SLOWEST = 24


def roll_over_after_call_addresses(board: Board) -> Observation:
    """Read past a PCA963x's last register, and find where MODE1 and MODE2 repeat."""
    # A read has at most 32 bytes, so on the largest chips it starts near the end.
    size = len(board.encoder.register_names)
    first = board.register("SUBADR1") if size > 30 else 0
    mode_registers = board.read(pca963x.INCREMENT, 2)
    data = board.read(pca963x.INCREMENT | first, 6 if first else 32)
    found = data.find(mode_registers, 1)
    return _roll_over(first + found if found > 0 else None, data)


def roll_over_after_selectors(board: Board) -> Observation:
    """Read past a PCA953x's last register, and find where PSC0 to PWM1 repeat."""
    frame = board.frame(0.3, masked=board.all_channels)
    frame.duties[0] = 0.6
    board.show(frame)
    data = board.read(pca953x.INCREMENT | 1, 31)
    start = board.register("PSC0") - 1
    found = data.find(data[start : start + 4], start + 1)
    return _roll_over(found - start if found > 0 else None, data)


def _roll_over(size: int | None, data: bytes) -> Observation:
    if size is None:
        return Observation(f"none in {data.hex(' ').upper()}")
    return Observation(f"after {size} registers")


def joined_writes(board: Board) -> Observation:
    """Send two messages with one STOP, and read both back, many times."""
    cannot = SkippedError("this adapter cannot join messages")
    if not board.adapter.joins_messages:
        raise cannot
    board.show(board.frame(0, masked=board.all_channels))
    values, wrong = Random(0), 0
    for _ in range(JOINED_WRITES):
        bursts = [_unseen_burst(board, n, values.randrange(256)) for n in (0, 1)]
        try:
            # This check looks for writes that fail, and a retry would hide them.
            board.write(*bursts, attempts=1)
        except TransferRefusedError:
            raise cannot from None
        except BusError:
            if not board.adapter.answers(board.address):
                raise
            wrong += 1
        else:
            wrong += any(board.read(b[0], len(b) - 1) != b[1:] for b in bursts)
    return Observation(f"{JOINED_WRITES - wrong} of {JOINED_WRITES} read back right")


def _unseen_burst(board: Board, number: int, value: int) -> bytes:
    """Return a write to a channel's PWM value that leaves the channel off."""
    if isinstance(board.encoder, pca9685.Pca9685):
        return bytes((pca9685.LEDS[number], 0, 0, value, pca9685.FULL >> 8))
    return bytes((board.register(f"PWM{number}"), value))


def chase_register(board: Board) -> Observation:
    """Write CHASE in a message of its own, and read it after the STOP."""
    control = pca963x.INCREMENT | board.register("CHASE")
    board.write(bytes((control, 0x01)))
    return Observation(f"written as 01, it reads {board.read(control)[0]:02X}")


def _one_at_half(board: Board) -> Frame:
    frame = board.frame(0)
    frame.duties[0] = 0.5
    return frame


def _halted(board: Board) -> bool:
    return bool(board.read(modes.MODE1)[0] & pca9685.RESTART)


def restart_timing(board: Board) -> Observation:
    """Put a lit PCA9685 to sleep at several points of its cycle, and watch RESTART."""
    at_once = in_the_end = 0
    for number in range(SLEEPS):
        board.show(_one_at_half(board), pwm_frequency=SLOWEST)
        board.clock.sleep((1 + number / SLEEPS) / SLOWEST)
        board.write(bytes((modes.MODE1, pca9685.AUTO_INCREMENT | modes.SLEEP)))
        at_once += _halted(board)
        board.clock.sleep(LONGEST_CYCLE)
        in_the_end += _halted(board)
    if in_the_end < SLEEPS:
        return Observation(f"set within a cycle only {in_the_end} times of {SLEEPS}")
    return Observation("set at once" if at_once == SLEEPS else "set within a cycle")


def restart_race(board: Board) -> Observation:
    """Change a lit PCA9685's frequency, and read RESTART 1, 10 and 100 ms later."""
    frame, halted = _one_at_half(board), 0
    board.show(frame, pwm_frequency=SLOWEST + 1)
    for number in range(FREQUENCY_CHANGES):
        board.show(frame, pwm_frequency=SLOWEST + number % 2)
        reads = []
        for pause in (0.001, 0.009, 0.09):
            board.clock.sleep(pause)
            reads.append(_halted(board))
        halted += any(reads)
    return Observation(f"halted by {halted} of {FREQUENCY_CHANGES} frequency changes")


def software_reset(board: Board) -> Observation:
    """Reset the bus, and read every register."""
    board.show(board.frame(0.5, masked=board.all_channels))
    board.reset_sent = True
    board.adapter.write([Message(modes.RESET_ADDRESS, modes.RESET_BYTES)])
    board.clock.sleep(0.001)
    image = board.device.read_image(board.adapter)
    assert image is not None
    return Observation(image.hex(" ").upper())


def blink_rate(board: Board) -> Observation:
    """Blink a PCA953x's pins, and time the blinks by reading INPUT0."""
    board.show(board.frame(1, blinks={Blink(0.5, 0.5): board.all_channels}))
    rises: list[list[float]] = [[] for _ in range(min(board.model.channels, 8))]
    end, before = board.clock.monotonic() + 4, 0xFF
    while (now := board.clock.monotonic()) < end:
        (levels,) = board.read(0)
        for channel, times in enumerate(rises):
            if (levels & ~before) >> channel & 1:
                times.append(now)
        before = levels
        board.clock.sleep(0.01)
    for times in rises:
        periods = [later - earlier for earlier, later in pairwise(times)]
        # A pin that nothing pulls up stays low, or picks up noise.
        if len(periods) > 1 and max(periods) < 1.3 * min(periods):
            period = fmean(periods)
            return Observation(f"a period of {period:.2f} s", 1 / period)
    raise SkippedError("no pin blinked evenly; one of the first eight needs a pull-up")


def driving(board: Board) -> Observation:
    """Show each kind of frame that the integration makes, and read it back."""
    channels = board.model.channels
    full = board.frame(1)
    blinks = board.encoder.accept_blinks(full, {Blink(1, 0.5): board.all_channels})
    frames = {
        "ramp": Frame([(n + 1) / (channels + 1) for n in range(channels)]),
        "dim": board.frame(0.002),
        "full": full,
        "switched": board.frame(1, pins=board.all_channels),
        "blink": board.frame(1, blinks=blinks),
        "masked": board.frame(0.5, masked=board.all_channels // 3),
        "asleep": board.frame(0, resting=True),
        "woken": board.frame(0.25),
    }
    for name, frame in frames.items():
        board.show(frame)
        if differences := board.differences():
            return Observation(f"in the {name} frame, {'; '.join(differences[:4])}")
    return Observation(f"all {len(frames)} frames read back right")
