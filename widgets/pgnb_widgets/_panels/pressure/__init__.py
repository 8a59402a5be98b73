"""The pressure calculator."""
