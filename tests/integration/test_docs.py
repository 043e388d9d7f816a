"""The manual's examples work, and its tables agree with the code."""

from pathlib import Path
import re

from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
from pytest import approx

from custom_components.nxp_led.chips import MODELS
from custom_components.nxp_led.chips.chip import Feature

from .bench import group, perceptual, pin
from .forms import SOURCE, TEXTS

DOCS = Path(__file__).parents[2] / "docs"
SUNRISE, DOORBELL, CARD = (
    parse_yaml(block)
    for block in re.findall(
        r"```yaml\n(.*?)```", (DOCS / "lights.md").read_text(), re.DOTALL
    )
)


def table(page, heading):
    """Return the cells of the first table under a heading."""
    section = (DOCS / page).read_text().split(f"## {heading}\n")[1].split("\n#")[0]
    rows = [line for line in section.splitlines() if line.startswith("| ")]
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows[1:]]


async def test_the_sunrise(bench, hass):
    board = await bench.add("pca9633", group("CW"))
    assert await async_setup_component(hass, "automation", SUNRISE)
    await bench.call("automation.trigger", "automation.sunrise")
    await bench.wait(900)
    assert board.chip.duties[:2] == approx([0, perceptual(127.5)], abs=1 / 256)
    await bench.call("automation.turn_off", "automation.sunrise")


async def test_the_doorbell(bench, hass):
    board = await bench.add("pca9532", pin(15, "input", invert=True, name="Button"))
    assert await async_setup_component(hass, "automation", DOORBELL)
    frames = bench.film(board)
    board.chip.drive(15, False)
    await bench.wait(0.1)
    await bench.settle()
    await bench.wait(2)
    assert [duties[4] for _, duties in frames] == [0, 1, 0, 1, 0, 1, 0]


async def test_the_card(bench, hass):
    board = await bench.add("pca9633")
    *entities, button = CARD["entities"]
    assert all(hass.states.get(entity_id) for entity_id in entities)
    tap = button["tap_action"]
    await bench.call(tap["perform_action"], **tap["target"], **tap["data"])
    assert len(board.lit()) == 1


def test_the_table_of_chips():
    assert [
        (row[0], int(row[1]), bool(row[5])) for row in table("hardware.md", "Chips")
    ] == [
        (model.name, model.channels, Feature.DRIVER in model.features)
        for model in MODELS.values()
    ]


def test_troubleshooting_quotes_real_messages():
    messages = [row[0] for row in table("troubleshooting.md", "By message")]
    assert len(messages) > 10
    assert [message for message in messages if message not in str(TEXTS) + SOURCE] == []
