"""The parts of a lesson."""
