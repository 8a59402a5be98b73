"""One answer goes as one message, and says just what its separate messages would have said."""

import threading

import ipywidgets as w
import pytest
from comm import DummyComm

from pgnb_widgets import DistortionExplorer
from pgnb_widgets._ui.surface import Surface
from tests.widgets.user import slide


@pytest.fixture
def wire(monkeypatch):
    """What leaves the kernel: (address, data, buffers)."""
    sent = []

    def publish(comm, kind, data=None, buffers=None, **_):
        if kind == "comm_msg":
            sent.append((comm.comm_id, data, [bytes(one) for one in buffers or ()]))

    monkeypatch.setattr(DummyComm, "publish_msg", publish)
    return sent


def greet(surface):
    surface.page._handle_custom_msg({"unpacks": True}, [])


def unpacked(wire):
    ((_, message, buffers),) = wire
    buffers = iter(buffers)
    return [(address, data, [next(buffers) for _ in range(n)]) for address, data, n in message["content"]["parcel"]]


def test_a_parcel_holds_the_messages_of_a_move_in_their_order(wire):
    apart, together = DistortionExplorer(), DistortionExplorer()
    greet(together.screen.surface)
    said = []
    for panel in (apart, together):
        slide(panel, 5)
        wire.clear()
        panel.pressure = 300e6
        said.append([message[1:] for message in (wire if panel is apart else unpacked(wire))])
    assert len(said[0]) > 3 and any(buffers for _, buffers in said[0])
    assert said[1] == said[0]


def test_working_is_said_at_once_and_ends_with_the_answer(wire):
    panel = DistortionExplorer()
    greet(panel.screen.surface)
    wire.clear()
    panel.wall = 11.37e-3
    assert wire[0][0] == panel.model_id and "pg-working" in wire.pop(0)[1]["state"]["_dom_classes"]
    (classes,) = [data["state"]["_dom_classes"] for address, data, _ in unpacked(wire) if address == panel.model_id]
    assert "pg-working" not in classes


def test_a_failure_or_another_thread_loses_no_message(wire):
    surface = Surface(lambda: None)
    text = surface.make(w.HTML)
    greet(surface)
    wire.clear()
    with pytest.raises(ZeroDivisionError), surface.courier.together():
        text.value = "first"
        thread = threading.Thread(target=setattr, args=(text, "value", "second"))
        thread.start()
        thread.join()
        with surface.courier.together():
            text.value = "third"
        assert wire == []
        raise ZeroDivisionError
    assert [data["state"]["value"] for _, data, _ in unpacked(wire)] == ["first", "second", "third"]


def test_a_second_browser_gets_all_that_it_may_have_missed_and_the_notice_stays(wire):
    surface = Surface(lambda: None)
    text = surface.make(w.HTML, value="now")
    surface.notice = "The link is damaged."
    wire.clear()
    greet(surface)
    assert wire == []
    greet(surface)
    assert {address: data for address, data, _ in unpacked(wire)}[text.model_id]["state"]["value"] == "now"
    assert surface.notice
