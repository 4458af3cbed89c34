import pytest

from plcoherency_cli.files.options import ReadOptions
from plcoherency_cli.files.pairing import load_pair


@pytest.fixture
def files(tmp_path):
    """Save each DataFrame, text or bytes; the last two may come as (suffix, content)."""

    def files(*contents):
        paths = []
        for index, content in enumerate(contents):
            suffix, content = content if isinstance(content, tuple) else ("", content)
            if hasattr(content, "to_csv"):
                content, suffix = content.to_csv(), ".csv"
            paths.append(tmp_path / f"file{index}{suffix}")
            paths[-1].write_bytes(content.encode() if isinstance(content, str) else content)
        return paths

    return files


@pytest.fixture
def load(files):
    return lambda *contents, columns=None, transform="none", **options: load_pair(
        files(*contents), columns, transform, ReadOptions(**options)
    )
