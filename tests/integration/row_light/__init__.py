"""A row as one light, with its form, its speed and its direction."""
