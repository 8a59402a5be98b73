"""The explorer of area from dimensions."""
