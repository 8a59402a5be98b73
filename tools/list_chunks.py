"""Write pgnb/_serving/chunks.txt: the scripts that a panel's page asks for. Run it after upgrading Voila or bqplot."""

import re
from pathlib import Path

from tests.browser import harness

LIST = Path(__file__).parents[1] / "pgnb" / "_serving" / "chunks.txt"

if __name__ == "__main__":
    LIST.write_text("", encoding="utf-8")
    with harness.chromium() as browser, harness.serve_app() as app, harness.visit(browser) as page:
        harness.open_panel(page, app, "gap")
        asked = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    found = (re.search(r"/voila/(?:labextensions/(.+/))?static/(\d+)\.[^/]*js", name) for name in asked)
    LIST.write_text("".join(sorted({f"{one[1] or ''}{one[2]}\n" for one in found if one})), encoding="utf-8")
