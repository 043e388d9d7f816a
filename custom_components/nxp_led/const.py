"""Names that users' configurations and automations depend on."""

import logging
from typing import Final

DOMAIN: Final = "nxp_led"
LOGGER = logging.getLogger(__package__)

CONF_BUS: Final = "bus"
CONF_LAYOUT: Final = "layout"
CONF_CHIP_LIGHT: Final = "chip_light"
CONF_SKIP_CHECK: Final = "skip_check"

CONF_ALL_CALL: Final = "all_call"
CONF_CHANGE_ON_ACK: Final = "change_on_ack"
CONF_CURVE: Final = "curve"
CONF_DISABLED_OUTPUTS: Final = "disabled_outputs"
CONF_DRIVER: Final = "driver"
CONF_FINE_DIMMING: Final = "fine_dimming"
CONF_INPUT_INTERVAL: Final = "input_interval"
CONF_MIN_OUTPUT: Final = "min_output"
CONF_ON_START: Final = "on_start"
CONF_PWM_FREQUENCY: Final = "pwm_frequency"
CONF_SLEEP_WHEN_DARK: Final = "sleep_when_dark"
CONF_SUB_CALLS: Final = ("sub_call_1", "sub_call_2", "sub_call_3")
CONF_CALLS: Final = (CONF_ALL_CALL, *CONF_SUB_CALLS)

SUBENTRY_GROUP: Final = "group"
CONF_WHITE_BALANCE: Final = "white_balance"
KELVIN_RANGE: Final = (1500, 10_000)
# A group's fields, by the letter that stands for each in a layout.
COLOR_FIELDS: Final = {
    "R": "red",
    "G": "green",
    "B": "blue",
    "A": "amber",
    "W": "white",
    "C": "cold_white",
}

SUBENTRY_PIN: Final = "pin"
CONF_CHANNEL: Final = "channel"
CONF_INVERT: Final = "invert"
MODE_INPUT: Final = "input"
MODE_OUTPUT: Final = "output"

DIM_UP: Final = "up"
DIM_DOWN: Final = "down"
DIM_ALTERNATE: Final = "alternate"
