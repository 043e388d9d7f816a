"""Reading what people type, in the forms and on the hardware test's command line."""

import re
import unicodedata


def squeezed(text: str) -> str:
    """Drop spaces and case, and the invisible marks that pasted text brings."""
    text = unicodedata.normalize("NFKC", text)
    return "".join(char for char in text if char.isprintable() and char != " ").lower()


def parse_bus(typed: str) -> str:
    """Read a bus: a path, or a number as the i2c tools take it."""
    if match := re.fullmatch(r"(?:/?dev/)?(?:i2c-?)?0*([0-9]+)", squeezed(typed)):
        return f"/dev/i2c-{match[1]}"
    return typed.strip()
