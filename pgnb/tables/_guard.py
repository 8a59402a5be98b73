"""The apostrophe that keeps a spreadsheet from taking text for a formula."""

import re

# Spreadsheets skip spaces and invisible characters, and may fold full-width, small and raised signs into ASCII.
_SKIPPED = r"[\s'\u00ad\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]*+"
_FORMULA = re.compile(rf"{_SKIPPED}[-=+@＝＋－＠﹦﹢﹣﹫⁼⁺₌₊\ufb29]")


def guarded(text: str) -> str:
    return "'" + text if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """The text that `guarded` was given."""
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text
