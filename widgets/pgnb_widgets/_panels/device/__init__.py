"""The calibration of a gauge or transducer."""
