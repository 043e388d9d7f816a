"""Rows: lights in an order, on any chips, for `fill`, `chase` and a row's own light.

The chips know nothing of a row. Each light is only told its place in it.
"""
