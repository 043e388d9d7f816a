"""The manual's examples work, and its tables agree with the code."""

import json
from pathlib import Path
import re

from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
from pytest import approx

from custom_components.nxp_led.chip_config import DEFAULT_OPTIONS
from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.chips.chip import Feature

from ..bench import group, perceptual, pin
from ..forms import SOURCE, TEXTS

DOCS = Path(__file__).parents[3] / "docs"
SUNRISE, DOORBELL, CARD = (
    parse_yaml(block)
    for block in re.findall(
        r"```yaml\n(.*?)```", (DOCS / "lights.md").read_text(), re.DOTALL
    )
)


AQUARIUM, HELD_BUTTON = (
    parse_yaml(block)
    for block in re.findall(
        r"```yaml\n(.*?)```", (DOCS / "fades.md").read_text(), re.DOTALL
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


async def test_the_long_fade_and_the_held_button(bench):
    board = await bench.add("pca9685", group("CW"))
    await bench.call(AQUARIUM["action"], **AQUARIUM["target"], **AQUARIUM["data"])
    await bench.wait(1800)
    assert board.chip.duties[:2] == approx([perceptual(25.5), 0], abs=1 / 4096)
    await bench.call(
        HELD_BUTTON["action"], **HELD_BUTTON["target"], **HELD_BUTTON["data"]
    )
    await bench.wait(5)
    assert board.chip.duties[:2] == [1, 0]


def test_the_budgets_figures_give_the_datasheets_first_example():
    text = " ".join((DOCS / "configuration.md").read_text().split())
    figures = re.search(
        r"below (\d+) °C, and warms by (\d+) °C for each watt. It uses (\S+) W itself, "
        r"and (\S+) W for each ampere",
        text,
    )
    hottest, per_watt, own, per_ampere = map(float, figures.groups())

    def junction(air, milliamperes):
        return air + per_watt * (own + per_ampere * milliamperes / 1000)

    assert junction(50, 24 * 80) == approx(116.7, abs=0.05)
    assert "24 channels of 80 mA in air at 50 °C take it to 116.7 °C" in text
    formula = rf"= {1000 / per_ampere:g} . \(\({hottest:g} . air temperature\) "
    assert re.search(rf"{formula}/ {per_watt:g} . {own}\)", text)
    rows = table("configuration.md", "Current budget")
    assert len(rows) > 2
    for air, budget in ([int(cell.split()[0]) for cell in row] for row in rows):
        assert junction(air, budget) <= hottest
        assert budget == 2400 or junction(air, budget + 10) > hottest


def test_the_manual_uses_the_labels_of_the_forms():
    rows = [
        row
        for page, heading in (
            ("configuration.md", "Adding a chip"),
            ("configuration.md", "Lights"),
            ("configuration.md", "Settings of a light"),
            ("configuration.md", "Options"),
            ("configuration.md", "Advanced options"),
            ("pins.md", "Settings of a pin"),
        )
        for row in table(page, heading)
        # A label with a comma stands for several fields.
        if "," not in row[0]
    ]
    assert len(rows) > 30
    texts = json.dumps(TEXTS, ensure_ascii=False)
    labelled = [f'"{field.strip("`")}": "{label}"' for label, field, *_ in rows]
    assert [pair for pair in labelled if pair not in texts] == []


def test_every_link_in_the_manual_leads_somewhere():
    links = [
        (page.parent / (path or page.name), anchor)
        for page in [DOCS.parent / "README.md", *DOCS.glob("*.md")]
        for path, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()
        )
    ]
    assert len(links) > 50
    for target, anchor in links:
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            slugs = [re.sub(r"[^a-z0-9_ -]", "", h).replace(" ", "-") for h in headings]
            assert anchor in slugs, target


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


def test_the_default_polling_interval():
    rows = table("configuration.md", "Advanced options")
    defaults = {field: default for _, field, default in rows}
    assert defaults["`input_interval`"] == f"{DEFAULT_OPTIONS['input_interval']:g} s"
