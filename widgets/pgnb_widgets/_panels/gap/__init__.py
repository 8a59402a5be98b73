"""The gap calculator."""
