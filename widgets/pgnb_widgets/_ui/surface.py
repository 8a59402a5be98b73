"""What every part of a page needs: a maker of widgets, the browser's helper, and a place for errors."""

from collections.abc import Callable
from typing import Any

from pgnb_widgets._model.errors import explain
from pgnb_widgets._ui.basics import Factory
from pgnb_widgets._ui.browser import Page


class Surface:
    """`notice` says why the last action failed, or else is its `news`; `redraw` shows it.

    `clicks` act on elements with `data-pg`.
    """

    def __init__(self, redraw: Callable[[], None]) -> None:
        self.make, self._redraw = Factory(), redraw
        self.page: Page = self.make(Page, "page")
        self.notice, self.news = "", False
        self.clicks: dict[str, Callable[[str], object]] = {}
        self._parts: dict[str, Any] = {}
        self.courier = self.make.courier
        self.courier.deliver_through(self.page)
        click = self.guard(lambda content: self.clicks.get(content["do"], str)(content.get("name")))
        self.page.on_msg(lambda _, content, __: "do" in content and click(content))

    def part(self, key: str, build: Callable[[], Any]) -> Any:
        """The part with this key, built when it is first asked for."""
        if key not in self._parts:
            self._parts[key] = build()
        return self._parts[key]

    def tell(self, notice: str, *, news: bool = False, reveal: bool = True) -> None:
        if notice or self.notice:
            self.notice, self.news = notice, news
            self._redraw()
            if notice and reveal:
                self.page.reveal(".pg-banner")

    def guard(self, action: Callable[..., object]) -> Callable[..., None]:
        """Wrap a widget's callback. Jupyter would hide its exception, so it goes on the page."""

        def guarded(*arguments: Any) -> None:
            try:
                self.tell("")
                action(*arguments)
            except Exception as error:
                self.tell(explain(error))

        return guarded

    def button(self, text: str, tip: str, action: Callable[[], object], *classes: str) -> Any:
        return self.make.button(text, tip, self.guard(lambda _: action()), *classes)

    def download_button(self, text: str, tip: str, name: str, content: Callable[[], bytes], *classes: str) -> Any:
        return self.button(text, tip, lambda: self.page.download(name, content()), *classes)
