"""The manual and the translations."""
