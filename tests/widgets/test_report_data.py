import pytest
from pytest import approx

from pgnb import tables
from pgnb_widgets import AreaCalibration
from pgnb_widgets._export.contents import Contents
from tests.widgets.user import unfold, upload


@pytest.mark.parametrize(("mass", "degrees", "warm"), [("lb", "°F", 70.5), ("lb", "degF", 70.5), ("kg", "K", 294.5)])
def test_the_data_keep_the_units_of_their_file(mass, degrees, warm):
    lines = [f"Pressure (psia),Mass ({mass}),Temperature ({degrees})"]
    lines += [f"{20.1 * load},{load},{warm}" for load in (2, 4, 6, 8.001)]
    panel = AreaCalibration()
    unfold(panel, "data")
    upload(panel, "manometer_readings", "\n".join(lines).encode())
    (data,) = Contents(panel.document).data
    assert data.columns[f"mass ({mass})"] == approx([2, 4, 6, 8.001])
    assert data.columns[f"temperature ({degrees})"] == approx([warm] * 4)
    before = panel.manometer_readings
    upload(panel, "manometer_readings", tables.to_csv([list(data.columns), *zip(*data.columns.values(), strict=True)]))
    assert all(panel.manometer_readings[name] == approx(values, rel=1e-13) for name, values in before.items())
