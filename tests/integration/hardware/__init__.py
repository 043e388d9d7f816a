"""The chips' own features and habits."""
