"""The pin form hides other modes' settings, but drops no safeguard without a word."""

import json

import pytest

from ..server import wait_for
from .house import SUBENTRY_FLOWS

PLAIN = {"channel": 1, "invert": False}
RANGE = {"min_output": 0, "max_output": 100}
NUMBER = RANGE | {"minimum": 0, "maximum": 100, "step": 1}
TIMED = {"on_start": "off", "max_on_time": 60}
# What a form that hides nothing can send along with any mode.
UNUSED = {"on_start": "off", "kick_start": 2, "debounce": 0.05}


def stored(house, chip, name):
    """Wait until a pin of some name is on disk, and return its subentry."""
    path = house.config / ".storage" / "core.config_entries"

    def read():
        return [
            subentry
            for entry in json.loads(path.read_text())["data"]["entries"]
            for subentry in entry["subentries"]
            if entry["entry_id"] == chip.entry_id and subentry["title"] == name
        ]

    wait_for(path.exists)
    return wait_for(read)[0]


def test_each_setting_has_its_modes(house):
    conditions = {}
    for model in ("pca9685", "pca9532"):
        form = house.flow(SUBENTRY_FLOWS, [house.add_chip(model).entry_id, "pin"])
        conditions |= {
            field["name"]: field["visible"]["value"]
            for field in form["data_schema"]
            if "visible" in field
        }
    assert conditions == {
        "on_start": ["fan", "output", "pwm"],
        "kick_start": ["fan"],
        "debounce": ["input"],
    }


@pytest.mark.parametrize(
    ("model", "mode", "answers", "expected"),
    [
        ("pca9685", "output", {}, {}),
        ("pca9685", "output", {"on_start": "chip"}, {}),
        ("pca9685", "output", UNUSED | TIMED, TIMED),
        ("pca9685", "fan", UNUSED, RANGE | {"on_start": "off", "kick_start": 2}),
        ("pca9685", "pwm", UNUSED, NUMBER | {"on_start": "off"}),
        ("pca9685", "supply", UNUSED | {"off_delay": 3}, {"off_delay": 3}),
        ("pca9532", "input", UNUSED, {"debounce": 0.05}),
        ("pca9532", "input", {}, {}),
        ("pca9685", "output", {"unknown": 1}, {}),
    ],
)
def test_an_earlier_releases_answers_give_the_same_pin(
    house, model, mode, answers, expected
):
    chip = house.add_chip(model)
    first = {"name": "New", "channel": "1", "mode": mode} | answers
    chip.add("pin", first, *([{}] if mode in ("fan", "pwm") else []))
    assert stored(house, chip, "New")["data"] == PLAIN | {"mode": mode} | expected


@pytest.mark.parametrize(
    ("mode", "field"),
    [("pwm", "max_on_time"), ("supply", "max_on_time"), ("output", "off_delay")],
)
def test_a_time_that_the_mode_lacks_is_refused(house, mode, field):
    chip = house.add_chip("pca9685")
    answers = {"name": "Pump", "channel": "1", "mode": mode, field: 60}
    form = house.flow(SUBENTRY_FLOWS, [chip.entry_id, "pin"], answers)
    assert list(form["errors"]) == [field]


@pytest.mark.parametrize("given", [{}, {"invert": False}, {"invert": True}])
def test_a_caller_need_not_say_which_level_is_on(house, given):
    chip = house.add_chip("pca9685", driver="direct")
    form = house.flow(SUBENTRY_FLOWS, [chip.entry_id, "pin"])
    assert "on_level" in [field["name"] for field in form["data_schema"]]
    chip.add("pin", {"name": "New", "channel": "1", "mode": "output"} | given)
    assert stored(house, chip, "New")["data"] == PLAIN | {"mode": "output"} | given


def test_another_mode_drops_the_old_safeguards_only_if_the_user_agrees(house):
    chip = house.add_chip("pca9685")
    chip.add("pin", {"name": "Pump", "channel": "1", "mode": "output"} | TIMED)
    supply = {"name": "Power", "channel": "1", "mode": "supply", "off_delay": 3} | TIMED
    form = house.flow(
        SUBENTRY_FLOWS,
        [chip.entry_id, "pin"],
        supply,
        subentry_id=stored(house, chip, "Pump")["subentry_id"],
    )
    assert form["errors"] == {"drop_safeguard": "limit_and_off_lost"}
    house.post(f"{SUBENTRY_FLOWS}/{form['flow_id']}", supply | {"drop_safeguard": True})
    expected = PLAIN | {"mode": "supply", "off_delay": 3}
    assert stored(house, chip, "Power")["data"] == expected
