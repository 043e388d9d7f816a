"""The options that say how a chip drives its outputs."""

import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("model", "options", "mode2"),
    [
        ("pca9633", {}, 0x01),
        ("pca9633", {"driver": "p_type"}, 0x05),
        ("pca9633", {"driver": "n_type_pull_up"}, 0x10),
        ("pca9633", {"disabled_outputs": "low"}, 0x00),
        ("pca9633", {"driver": "n_type", "disabled_outputs": "high"}, 0x15),
        (
            "pca9633",
            {"disabled_outputs": "high_impedance", "change_on_ack": True},
            0x0A,
        ),
        ("pca9632", {"driver": "n_type"}, 0x15),
        ("pca9626", {}, 0x05),
        ("pcu9656", {"change_on_ack": True}, 0x0D),
        ("pca9685", {}, 0x04),
        ("pca9685", {"driver": "direct", "change_on_ack": True}, 0x19),
    ],
)
async def test_output_modes(bench, model, options, mode2):
    board = await bench.add(model)
    await bench.set_options(board, **options)
    assert board.chip.registers[1] == mode2


@pytest.mark.parametrize("model", ["pca9633", "pca9685"])
@pytest.mark.parametrize("driver", ["direct", "n_type", "n_type_pull_up", "p_type"])
async def test_by_default_the_oe_pin_makes_the_leds_dark(bench, model, driver):
    board = await bench.add(model, driver=driver)
    await bench.on(board.all)
    board.chip.output_enabled = False
    assert board.lit() == set()


@pytest.mark.parametrize(("on_ack", "changes"), [(False, 1), (True, 4)])
async def test_change_on_ack_shows_each_byte(bench, on_ack, changes):
    board = await bench.add("pca9633", change_on_ack=on_ack)
    frames = bench.film(board)
    await bench.on(board.all)
    assert len(frames) - 1 == changes


async def test_the_pwm_frequency_can_change_under_lit_leds(bench):
    board = await bench.add("pca9685")
    assert board.chip.frequency == approx(1017, abs=1)
    await bench.on(board.all, brightness=100)
    duties = board.chip.duties
    for frequency in (24, 200, 1526):
        await bench.set_options(board, pwm_frequency=frequency)
        assert board.chip.frequency == approx(frequency, rel=0.02)
        # Past the end of the cycle in which it was stopped, and before any check.
        await bench.wait(0.05)
        assert board.chip.duties == duties
