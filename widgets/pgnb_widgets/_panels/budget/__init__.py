"""The budget builder."""
