import pytest

import pgnb_widgets
from pgnb_widgets._model.catalogue import PANELS


@pytest.fixture(autouse=True)
def no_faults(caplog):
    """A panel logs any exception that is not the user's fault, and shows a banner. No test may cause one."""
    yield
    assert [record.exc_text or record.exc_info for record in caplog.get_records("call") if record.name == "pgnb"] == []


@pytest.fixture(params=PANELS)
def panel(request):
    made = getattr(pgnb_widgets, PANELS[request.param].name)()
    yield made
    made.close()
