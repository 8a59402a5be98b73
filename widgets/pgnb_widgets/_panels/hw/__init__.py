"""The Heydemann-Welch fitter."""
