"""Names that users' configurations and automations depend on."""

import logging
from typing import Final

DOMAIN: Final = "nxp_led"
LOGGER = logging.getLogger(__package__)

CONF_BUS: Final = "bus"
# Not in any form. Holds the identity of the adapter that the chip was last reached on.
CONF_ADAPTER: Final = "adapter"
# Not in any form. Set when another entry has taken the chip while this one was
# disabled.
CONF_LOST_ITS_CHIP: Final = "displaced"

CONF_LAYOUT: Final = "layout"
LAYOUT_NONE: Final = "none"
CONF_CHIP_LIGHT: Final = "chip_light"
CONF_SKIP_CHECK: Final = "skip_check"
CONF_TAKE_OVER: Final = "take_over"

CONF_ALL_CALL: Final = "all_call"
CONF_CHANGE_ON_ACK: Final = "change_on_ack"
CONF_CHANNEL_CURRENT: Final = "channel_current"
CONF_CURVE: Final = "curve"
CONF_DISABLED_OUTPUTS: Final = "disabled_outputs"
CONF_DRIVER: Final = "driver"
CONF_FINE_DIMMING: Final = "fine_dimming"
# Not in any form. Holds the channels that were pins and that nothing uses now, each
# with whether its off level is high.
CONF_FORMER_PINS: Final = "freed"
CONF_INPUT_INTERVAL: Final = "input_interval"
CONF_MAX_CURRENT: Final = "max_current"
CONF_MAX_OUTPUT: Final = "max_output"
CONF_MIN_OUTPUT: Final = "min_output"
CONF_ON_START: Final = "on_start"
CONF_PWM_FREQUENCY: Final = "pwm_frequency"
CONF_SLEEP_WHEN_DARK: Final = "sleep_when_dark"
CONF_TRANSITION: Final = "transition"
CONF_SUB_CALLS: Final = ("sub_call_1", "sub_call_2", "sub_call_3")
CONF_CALLS: Final = (CONF_ALL_CALL, *CONF_SUB_CALLS)
PWM_FREQUENCY_RANGE: Final = (24, 1526)

SUBENTRY_LIGHT: Final = "light"
CONF_CHANNEL: Final = "channel"
CONF_AREA: Final = "area"
CONF_ID_FROM_NAME: Final = "id_from_name"
CONF_IN_CHIP_LIGHT: Final = "in_chip_light"
CONF_NIGHT_LIGHT: Final = "night_light"

SUBENTRY_GROUP: Final = "group"
CONF_COLD_WHITE_KELVIN: Final = "cold_white_kelvin"
CONF_CONSTANT_BRIGHTNESS: Final = "constant_brightness"
CONF_WHITE_KELVIN: Final = "white_kelvin"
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
# The field for the highest output of each of a group's LEDs, by the same letters.
LED_MAX_OUTPUT_FIELDS: Final = {
    letter: f"{color}_{CONF_MAX_OUTPUT}" for letter, color in COLOR_FIELDS.items()
}

SUBENTRY_PIN: Final = "pin"
CONF_DEBOUNCE: Final = "debounce"
CONF_DISPLAY: Final = "display"
CONF_INVERT: Final = "invert"
CONF_KICK_START: Final = "kick_start"
CONF_MAX_ON_TIME: Final = "max_on_time"
CONF_OFF_DELAY: Final = "off_delay"
CONF_STEP: Final = "step"
DEFAULT_OFF_DELAY: Final = 10

SUBENTRY_ROW: Final = "row"
CONF_LIGHTS: Final = "lights"
CONF_STEP_TIME: Final = "step_time"

# The values of `direction` in the actions that dim a light.
DIM_UP: Final = "up"
DIM_DOWN: Final = "down"
DIM_ALTERNATE: Final = "alternate"

ATTR_NOTIFICATIONS: Final = "notifications"
