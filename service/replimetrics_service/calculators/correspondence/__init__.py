"""The design of two studies that should correspond."""
