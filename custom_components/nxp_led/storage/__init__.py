"""A chip's saved state: when it is written, and the format of its file."""
