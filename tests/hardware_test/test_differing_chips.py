"""A chip that is made to differ in an inference contradicts it, and no other."""

from dataclasses import replace

import pytest

from hardware_test.checks import CHECKS
from nxp_led_sim import Pin

# These reach into one simulated chip, which leaves the one it is compared with alone.
# ruff: noqa: SLF001

MODE1, MODE2, CHASE = 0x00, 0x01, 0x1C
RESTART, SLEEP, INVRT = 0x80, 0x10, 0x10


def wrap(chip, method, wrapper):
    """Send a method's calls through a wrapper, which gets the method first."""
    original = getattr(chip, method)
    setattr(chip, method, lambda *args: wrapper(original, *args))


def edited(registers, register, value):
    return registers[:register] + bytes([value]) + registers[register + 1 :]


def pointer_stops_at_the_end(chip):
    chip.rolls_over = False


def loses_a_second_message(chip):
    last = [None]

    def write(original, message):
        joined, last[0] = message.started == last[0], message.started
        if not (joined and message.data[0] == 0x03):
            original(message)

    wrap(chip, "write", write)


def chase_reads_as_zero(chip):
    def read(original, address, count):
        alone = chip._pointer == CHASE and count == 1
        return b"\0" if alone else original(address, count)

    wrap(chip, "read", read)


def sets_restart_at_once(chip):
    def read(original, address, count):
        halted = chip._pointer == MODE1 and count == 1 and chip.asleep
        data = original(address, count)
        return bytes([data[0] | RESTART]) if halted else data

    wrap(chip, "read", read)


def never_sets_restart(chip):
    def read(original, address, count):
        mode1 = chip._pointer == MODE1
        data = original(address, count)
        return edited(data, 0, data[0] & ~RESTART) if mode1 else data

    wrap(chip, "read", read)


def halts_50_ms_after_a_slow_retune(chip):
    written = [0.0]

    def write(original, message):
        if len(message.data) > 1:
            written[0] = message.started
        original(message)

    def read(original, address, count):
        late = chip._clock() - written[0] > 0.05 and chip.frequency < 30
        halted = late and chip._pointer == MODE1
        data = original(address, count)
        return edited(data, 0, data[0] | RESTART) if halted else data

    wrap(chip, "write", write)
    wrap(chip, "read", read)


def resets_mode2_to_05(chip):
    chip._defaults = edited(chip._defaults, MODE2, 0x05)


def refuses_the_reset(chip):
    wrap(chip, "hears", lambda hears, address: address != 0x03 and hears(address))


def engines_run_fast(chip):
    def waveform(original, *args):
        blink = original(*args)
        return (
            replace(blink, period=blink.period / 1.3) if blink.period > 0.1 else blink
        )

    wrap(chip, "_waveform", waveform)


def grpfreq_is_stuck(chip):
    chip._writable = edited(chip._writable, 0x0B, 0x00)


def outputs_are_dead(chip):
    chip._pin = lambda *_: Pin(0.0)


def forgets_invrt_in_sleep(chip):
    def pin(original, latched, channel):
        if latched[MODE1] & SLEEP:
            latched = edited(latched, MODE2, latched[MODE2] & ~INVRT)
        return original(latched, channel)

    wrap(chip, "_pin", pin)


def drops_cycles(chip):
    def pin(original, *args):
        duty = original(*args).duty
        return Pin(0.0 if 0.1 < duty < 0.2 else duty)

    wrap(chip, "_pin", pin)


def chase_gates_nothing(chip):
    wrap(chip, "_pin", lambda pin, latched, n: pin(edited(latched, CHASE, 0), n))


def blinks_fast(chip):
    def pin(original, *args):
        shown = original(*args)
        blink = shown.blink and replace(shown.blink, period=shown.blink.period / 1.3)
        return replace(shown, blink=blink)

    wrap(chip, "_pin", pin)


CASES = [
    ("pca9633", pointer_stops_at_the_end, ["Recognition", "Roll-over"]),
    ("pca9635", pointer_stops_at_the_end, ["Recognition", "Roll-over"]),
    ("pca9626", pointer_stops_at_the_end, ["Recognition", "Roll-over"]),
    ("pca9532", pointer_stops_at_the_end, ["Recognition", "Roll-over"]),
    ("pca9633", loses_a_second_message, ["Joined writes"]),
    ("pca9626", chase_reads_as_zero, ["CHASE register"]),
    ("pca9685", sets_restart_at_once, ["RESTART after sleep"]),
    ("pca9685", never_sets_restart, ["RESTART after sleep"]),
    ("pca9685", halts_50_ms_after_a_slow_retune, ["RESTART race"]),
    ("pca9632", resets_mode2_to_05, ["Software reset"]),
    ("pca9633", refuses_the_reset, ["Software reset"]),
    ("pca9531", engines_run_fast, ["Blink rate"]),
    ("pca9634", grpfreq_is_stuck, ["Driving"]),
    ("pcu9656", outputs_are_dead, ["On and off", "Chase"]),
    ("pca9633", forgets_invrt_in_sleep, ["Sleep with INVRT"]),
    ("pca9685", forgets_invrt_in_sleep, ["Sleep with INVRT"]),
    ("pca9685", drops_cycles, ["Slow fade"]),
    ("pca9626", chase_gates_nothing, ["Chase"]),
    ("pca9632", blinks_fast, ["Blinks"]),
]


@pytest.mark.parametrize(("model", "change", "contradicted"), CASES)
def test_a_difference_is_reported(desk, model, change, contradicted):
    chip = desk.connect(model)
    change(chip)
    assert desk.run("--skip-check") == 1
    assert desk.named("contradicted") == contradicted
    assert "(simulator: " in desk.report
    assert not any(chip.duties)


def test_every_inference_has_a_chip_that_differs():
    names = {name for *_, contradicted in CASES for name in contradicted}
    assert names == {"Recognition", *(check.name for check in CHECKS)}


def test_no_retry_hides_a_joined_write_that_fails(desk):
    desk.connect("pca9633")
    failures = [1]

    def fail_the_next(transfer):
        if transfer.messages and transfer.messages[0].data == b"\x03" and failures:
            desk.adapter.fail_next(failures.pop())

    desk.adapter.on_transfer = fail_the_next
    assert desk.run() == 1
    assert "Joined writes: 9 of 10" in desk.report
