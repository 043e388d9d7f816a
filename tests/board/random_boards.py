"""Random boards, and random things to ask of them."""

from types import SimpleNamespace

from custom_components.nxp_led.board_builder import build_board
from custom_components.nxp_led.chip_config import ChipConfig
from custom_components.nxp_led.const import COLOR_FIELDS, LED_MAX_OUTPUT_FIELDS
from custom_components.nxp_led.lib.board.target_rules import Request, carry_out
from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.chips.frame import Blink
from custom_components.nxp_led.lib.color.values import Color, Kind, Mode
from custom_components.nxp_led.lib.lights import chases, effects
from custom_components.nxp_led.lib.lights.chases import Place
from custom_components.nxp_led.lib.lights.notifications import Notification
from custom_components.nxp_led.lib.lights.state import Command, LightState

GROUP_KINDS = [kind for kind in Kind if kind is not Kind.SINGLE]


def some_group(random, kind, first):
    """Return a group's subentry, with random settings."""
    data = {COLOR_FIELDS[letter]: first + n for n, letter in enumerate(kind)}
    settings = {
        "curve": "linear",
        "night_light": True,
        "constant_brightness": False,
        "white_kelvin": random.randint(2000, 4000),
        "white_balance": [255, random.randint(80, 255), random.randint(80, 255)],
        "min_output": random.uniform(0, 4),
        "max_output": random.uniform(30, 100),
        **{LED_MAX_OUTPUT_FIELDS[letter]: random.uniform(5, 100) for letter in kind},
    }
    data |= {key: value for key, value in settings.items() if random.random() < 0.4}
    return SimpleNamespace(
        subentry_type="group", subentry_id=f"group {first}", title="Lamp", data=data
    )


def some_config(random, model, **options):
    """Return a chip with groups on some of its channels."""
    groups, first = [], 0
    while (kind := random.choice(GROUP_KINDS)) and (
        first + len(kind) <= MODELS[model].channels
    ):
        groups.append(some_group(random, kind, first))
        first += len(kind) + random.randint(0, 2)
    data = {"model": model, "bus": "/dev/i2c-1", "address": 0x62}
    return ChipConfig.from_parts(data, options, groups)


def board_of(config):
    """Return a dark board."""
    return build_board(config, ())


def some_color(random, light):
    """Return a colour that a light can show, or None."""
    if not light.mixer.modes or random.random() < 0.4:
        return None
    if Mode.RGB in light.mixer.modes and random.random() < 0.7:
        return Color(Mode.RGB, tuple(random.randint(1, 255) for _ in "rgb"))
    return light.mixer.within_range(
        Color(Mode.TEMPERATURE, (random.randint(2000, 7000),))
    )


def command_something(random, board, now):
    """Give one light any command, as an action, a chase or a fill would."""
    light = random.choice(board.channel_map.lights)
    fields = {
        "brightness": random.randint(1, 255),
        "effect": random.choice([*effects.NAMES, effects.RAINBOW]),
        "transition": random.choice([0, 0.5, 30]),
        "starts_at": now + random.uniform(0, 1),
    }
    fields = {key: value for key, value in fields.items() if random.random() < 0.4}
    if random.random() < 0.15:
        pattern = random.choice(chases.PATTERNS)
        fields |= {"effect": pattern, "place": Place(pattern, 3, 24, now)}
    if board.is_night_light(light):
        fields = {k: v for k, v in fields.items() if k in ("brightness", "transition")}
    command = Command(random.random() < 0.8, color=some_color(random, light), **fields)
    request = Request([(light, command)], effect_given_at=now)
    if board.chip_row.chases and random.random() < 0.05:
        request.effect = random.choice(board.chip_row.chases)
    board.drawn_at = now
    carry_out(board, request, now)


def notify_something(random, board, now):
    """Give one light any notification."""
    light = random.choice(board.lights)
    state = LightState(
        random.random() < 0.9,
        random.choice([255, random.randint(1, 255)]),
        some_color(random, light),
        random.choice(light.effects),
        random.choice([None, Blink(1, 0.5), Blink(30, 0.1)]),
    )
    end = now + random.choice([random.uniform(0.1, 3), float("inf")])
    notification = Notification(
        random.choice("abc"), random.choice([10, 50, 90]), state, now, end
    )
    board.notify(light, notification, now)
