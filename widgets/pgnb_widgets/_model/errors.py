"""What a user is told of an exception."""

import logging

from pgnb import InputError

log = logging.getLogger("pgnb")


def explain(error: Exception) -> str:
    """The words for a banner. An error that is not the user's is logged too."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OverflowError | ZeroDivisionError):
        return "A number in the calculation is too large or too small to hold. Check the inputs and their units."
    log.exception("A panel failed", exc_info=error)
    return f"pgnb has a fault here ({type(error).__name__}: {error}). Your inputs are kept."
