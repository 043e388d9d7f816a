"""The former name of `one_chip_or_two.py`."""

from .one_chip_or_two import async_is_one_chip

__all__ = ["async_is_one_chip"]
