"""Chips that behave as the simulator does are confirmed, and left dark."""

import platform

import pytest

from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.chips.chip import Driver

EVERY_CHIP = {"Recognition", "Joined writes", "Driving", "On and off"}
PCA953X = {"Roll-over", "Blink rate"}
PCA962X = {"Roll-over", "Software reset"}
PCA963X = {*PCA962X, "Sleep with INVRT"}
CHASE = {*PCA962X, "CHASE register", "Chase"}
INFERENCES = {
    **dict.fromkeys(("pca9530", "pca9531", "pca9532", "pca9533"), PCA953X),
    **dict.fromkeys(("pca9622", "pca9624"), PCA962X),
    **dict.fromkeys(("pca9633", "pca9634", "pca9635"), PCA963X),
    **dict.fromkeys(("pca9626", "pcu9656"), CHASE),
    "pca9632": {*PCA963X, "Blinks"},
    "pca9685": {"RESTART after sleep", "RESTART race", "Sleep with INVRT", "Slow fade"},
}


@pytest.mark.parametrize("model", MODELS)
def test_every_model(desk, model):
    chip = desk.connect(model)
    assert desk.run() == 0
    inferences = EVERY_CHIP | INFERENCES[model]
    confirmed = inferences if MODELS[model].readable else {"On and off", "Chase"}
    assert set(desk.named("confirmed")) == confirmed
    assert set(desk.named("skipped")) == inferences - confirmed
    assert not any(chip.duties)


@pytest.mark.parametrize("model", ["pca9632", "pca9685"])
@pytest.mark.parametrize("driver", Driver)
def test_every_wiring_ends_dark(desk, model, driver):
    chip = desk.connect(model, driver)
    assert desk.run("--driver", driver.upper().replace("_", "-")) == 0
    assert not any("Which" in question for question in desk.questions)
    assert not any(chip.duties)


@pytest.mark.parametrize("model", ["pca9626", "pca9685"])
@pytest.mark.parametrize(
    ("kind", "joins"),
    [
        ("bcm2835", True),
        ("designware", True),
        ("i2c-tiny-usb", True),
        ("cp2112-rev1", False),
        ("mcp2221", False),
        ("i801", False),
    ],
)
def test_every_adapter(desk, model, kind, joins):
    desk.connect(model, kind=kind)
    assert desk.run() == 0
    assert desk.named("skipped") == ([] if joins else ["Joined writes"])


@pytest.mark.parametrize(
    ("model", "lines"),
    [
        ("pca9532", ["after 10 registers", "a period of 0.50 s"]),
        ("pca9626", ["after 39 registers", "it reads 01", "Chase: moves"]),
        ("pca9632", ["91 01 00 00 00 00 FF 00 00 E2 E4 E8 E0", "30 in 30 s"]),
        ("pca9685", ["sleep: set within a cycle\n", "halted by 0 of", "fade: smooth"]),
    ],
)
def test_what_is_confirmed_is_what_the_driver_counts_on(desk, model, lines):
    desk.connect(model)
    desk.run()
    for line in (*lines, "10 of 10", "all 8 frames", "lit when on, dark when off"):
        assert line in desk.report


@pytest.mark.parametrize("model", ["pca9633", "pca9685"])
@pytest.mark.parametrize("driver", Driver)
def test_the_question_on_sleep_is_asked_with_invrt_set(desk, model, driver):
    chip = desk.connect(model, driver)
    states = []

    def look():
        states.append((chip.asleep, chip.registers[1] & 0x14))
        return "y" if any(chip.duties) else "n"

    desk.answers["lit now"] = look
    desk.run()
    assert states[2] == (True, 0x14 if driver.totem_pole else 0x10)


def test_the_report_says_what_was_tested(desk):
    desk.connect("pca9634", kind="bcm2835")
    desk.run()
    for fact in (
        "Rev B",
        "PCA9634 at 0x62 on /dev/i2c-1, driver direct",
        platform.release(),
        f"bcm2835 (i2c@7e804000); {len(desk.adapter.transfers)} transfers",
        "Roll-over: after 18 registers",
    ):
        assert fact in desk.report
    assert len(desk.report.splitlines()) < 20


def test_pins_that_nothing_pulls_up_cannot_be_timed(desk):
    chip = desk.connect("pca9530")
    chip.drive(0, False)
    desk.run()
    assert desk.named("skipped") == []
    chip.drive(1, False)
    assert desk.run() == 0
    assert desk.named("skipped") == ["Blink rate"]
