"""The distortion explorer."""
