"""Properties of the colour, light and board code, without Home Assistant running."""
