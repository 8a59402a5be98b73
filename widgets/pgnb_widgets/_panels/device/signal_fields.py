"""The gauge calibration: fields that hold a transducer's output, in its own unit and not in SI."""

from typing import Any

from pgnb import InputError, tables
from pgnb_widgets._model.numbers import Number, Uncertainty


class Signal(Number):
    def shown(self, value: float, unit: str | None = None) -> float:
        return super().shown(value)

    def unit_in(self, inputs: Any) -> str:
        return vars(inputs).get("output_unit", "")

    def parse(self, text: str, inputs: Any) -> tuple[float, str]:
        return signal_value(text, self.unit_in(inputs)), ""


class SignalUncertainty(Uncertainty, Signal):
    pass


def signal_value(text: str, unit: str) -> float:
    value, own = tables.parse_quantity(text)
    if own not in ("", unit):
        raise InputError(f"“{text.strip()[:40]}” is not a number in {unit or 'the unit of the output'}.")
    return value
