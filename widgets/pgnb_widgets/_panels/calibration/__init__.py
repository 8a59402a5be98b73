"""The area calibration."""
