"""The demo's hardware: which chips there are, and what is soldered to them."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ..chips import Chip
from ..kernel import Kernel

ADAPTERS = {1: "bcm2835", 3: "i2c-gpio"}


@dataclass(frozen=True)
class Part:
    """An LED, a push button, a relay or a fan."""

    channels: dict[str, int]
    """The channel of each of an LED's colours, or of another part's one `pin`."""
    name: str | None = None
    """What its light, group or pin is called in Home Assistant."""
    kind: Literal["led", "button", "relay", "fan"] = "led"
    night_light: bool = False


@dataclass(frozen=True, kw_only=True)
class Board:
    """One chip and its parts."""

    title: str
    model: str
    bus: int
    address: int
    parts: list[Part]
    outputs: dict[str, Any] = field(default_factory=dict)
    """The answers to the form that asks about its LEDs."""
    added: bool = True
    """Whether Home Assistant knows the chip from the start."""
    scene: dict[str, dict[str, Any]] = field(default_factory=dict)
    """How its lights and fans are turned on at the first start."""


@dataclass(frozen=True, kw_only=True)
class Row:
    """Lights in a line, which Home Assistant also has as one light."""

    name: str
    lights: list[str]
    """It is added to the entry of the first."""
    step_time: float | None = None


def _led(first: int, *colors: str, name: str | None = None) -> Part:
    return Part({color: first + offset for offset, color in enumerate(colors)}, name)


RGB = ("red", "green", "blue")
STATUS_COLORS = ["green"] * 8 + ["amber"] * 4 + ["red"] * 2
RAINBOW = (0, 30, 60, 120, 180, 220, 270, 320)
HALL_LIGHT = "light.hall_light"
STEPS = [f"light.pca9685_0x40_channel_{channel}" for channel in range(2, 8)]
SIGN = [f"light.sign_{number}" for number in range(1, 9)]
GAUGE_COLORS = ["red", "amber", "amber"] + ["green"] * 5
GAUGE = [f"light.pca9634_0x15_channel_{n}" for n in range(len(GAUGE_COLORS))]


def _half_of_the_sign(title: str, address: int, first: int) -> Board:
    return Board(
        title=title,
        model="pca9635",
        bus=1,
        address=address,
        parts=[_led(3 * n, *RGB, name=f"Sign {first + n}") for n in range(4)],
        outputs={"layout": "none"},
        scene={
            f"light.sign_{first + n}": {"hs_color": (190, 100), "brightness": 255}
            for n in range(4)
        },
    )


BOARDS = {
    "light_bar": Board(
        title="Light bar",
        model="pcu9656",
        bus=3,
        address=0x2A,
        parts=[_led(3 * n, *RGB, name=f"Pixel {n + 1}") for n in range(8)],
        outputs={"chip_light": True},
        scene={
            f"light.pixel_{n}": {"hs_color": (hue, 100), "brightness": 255}
            for n, hue in enumerate(RAINBOW, 1)
        },
    ),
    "desk_lamp": Board(
        title="Desk lamp board",
        model="pca9632",
        bus=1,
        address=0x62,
        parts=[_led(0, *RGB, "white", name="Desk lamp")],
        # No white: the colour wheel leaves it on, which would pale every colour.
        scene={"light.desk_lamp": {"rgbw_color": (255, 180, 90, 0)}},
    ),
    "mood_light": Board(
        title="Mood light board",
        model="pca9633",
        bus=1,
        address=0x61,
        parts=[_led(0, *RGB, "amber", name="Mood light")],
        scene={"light.mood_light": {"hs_color": (275, 90), "effect": "breathe"}},
    ),
    "status_panel": Board(
        title="Status panel",
        model="pca9532",
        bus=1,
        address=0x60,
        parts=[
            *(_led(channel, color) for channel, color in enumerate(STATUS_COLORS)),
            Part({"pin": 14}, "Doorbell", "button"),
            Part({"pin": 15}, "Relay", "relay"),
        ],
        outputs={"chip_light": True},
        scene={
            **{f"light.pca9532_0x60_channel_{n}": {} for n in range(10)},
            "light.pca9532_0x60_channel_13": {"effect": "blink"},
        },
    ),
    "hallway": Board(
        title="Hallway board",
        model="pca9685",
        bus=1,
        address=0x40,
        parts=[
            _led(0, "cold_white", "warm_white", name="Ceiling"),
            *(_led(n + 1, "amber", name=f"Step {n}") for n in range(1, len(STEPS) + 1)),
            Part({"pin": 8}, "Hall fan", "fan"),
        ],
        outputs={"layout": "none"},
        scene={
            "light.ceiling": {"color_temp_kelvin": 3000},
            **{step: {"brightness": 255 - 35 * n} for n, step in enumerate(STEPS)},
            "fan.hall_fan": {"percentage": 40},
        },
    ),
    "hall_light": Board(
        title="Hall light board",
        model="pca9633",
        bus=1,
        address=0x65,
        parts=[_led(0, *RGB, "amber", name="Hall light")],
        scene={HALL_LIGHT: {"hs_color": (35, 90), "brightness": 100}},
    ),
    "kitchen": Board(
        title="Kitchen board",
        model="pca9633",
        bus=1,
        address=0x66,
        parts=[Part({"cold_white": 0, "warm_white": 1}, "Kitchen", night_light=True)],
        outputs={"layout": "none"},
        scene={"light.kitchen_night_light": {"brightness_pct": 40}},
    ),
    "sign_left": _half_of_the_sign("Sign, left board", 0x10, first=1),
    "sign_right": _half_of_the_sign("Sign, right board", 0x11, first=5),
    "gauge": Board(
        title="Tank gauge",
        model="pca9634",
        bus=1,
        address=0x15,
        parts=[_led(channel, color) for channel, color in enumerate(GAUGE_COLORS)],
    ),
    "unmarked": Board(
        title="Unmarked board",
        model="pca9633",
        bus=1,
        address=0x64,
        parts=[Part({"red": 2, "green": 3, "blue": 0}), _led(1, "amber")],
        outputs={"layout": "none"},
    ),
    "spare": Board(
        title="Spare board",
        model="pca9633",
        bus=1,
        address=0x63,
        parts=[_led(0, *RGB, "amber")],
        added=False,
    ),
}

ROWS = {
    "sign": Row(name="Sign", lights=SIGN),
    "stairs": Row(name="Stairs", lights=STEPS, step_time=0.4),
}


def build_bench() -> tuple[Kernel, dict[str, Chip]]:
    """Return a machine with all the boards connected, and each board's chip."""
    kernel = Kernel()
    for number, kind in ADAPTERS.items():
        # A record of every transfer would grow for as long as the demo runs.
        kernel.add_adapter(number, kind, speed=100_000).recording = False
    return kernel, {
        key: kernel.adapters[board.bus].add_chip(board.model, board.address)
        for key, board in BOARDS.items()
    }
