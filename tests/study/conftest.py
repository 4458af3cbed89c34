import pytest

from plcoherency._core import registry


@pytest.fixture
def own_files(request, tmp_path, monkeypatch):
    """Work in a study's folder that holds the FILES of the test's module."""
    for name, text in request.module.FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    with registry.visiting(tmp_path):
        yield tmp_path
