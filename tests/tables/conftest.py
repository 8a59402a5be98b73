import warnings
from pathlib import Path

import pytest

from pgnb import tables

FIXTURES = Path(__file__).parents[1] / "fixtures" / "tables"


@pytest.fixture
def load(tmp_path):
    """Read a fixture by its name, or a text. The warnings must be just those that `notes` has a part of."""

    def run(content, layout, *notes, **options):
        path = FIXTURES / content if "\n" not in content else tmp_path / "file.csv"
        if "\n" in content:
            path.write_text(content, encoding="utf-8")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            table = tables.read(path, layout, **options)
        said = [str(warning.message) for warning in caught if warning.category is UserWarning]
        assert len(said) == len(notes), said
        assert all(any(note in text for text in said) for note in notes), said
        return {name: values.tolist() for name, values in table.items()}

    return run


@pytest.fixture
def read(tmp_path):
    """As `load`, for a sheet in any form, whatever its warnings."""

    def run(content, layout="device_readings", **options):
        path = tmp_path / "sheet"
        if isinstance(content, str) and "\n" not in content:
            path = FIXTURES / content
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            rows = tables.read(path, layout, **options)
        run.said = " ".join(str(warning.message) for warning in caught)
        return rows

    return run
