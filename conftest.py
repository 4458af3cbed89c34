from pathlib import Path

import pytest

import plcoherency
from plcoherency._core import registry

GENERIC = ["tests/library/test_every_method.py", "tests/library/test_processes.py"]


def pytest_addoption(parser):
    parser.addoption(
        "--folder",
        type=lambda text: Path(text).expanduser(),
        help="run just the generic tests, on the methods and processes of a study's folder",
    )


def _own():
    kinds = ("methods", "processes")
    return [n for kind in kinds for n in registry.names(kind) if registry.is_own(kind, n)]


def pytest_configure(config):
    if folder := config.getoption("folder"):
        try:
            registry.use_folder(folder)
        except plcoherency.SettingError as error:
            raise pytest.UsageError(str(error)) from None
        if not _own():
            raise pytest.UsageError(f"{folder} has no methods/*.py or processes/*.py")
        if config.args_source != config.ArgsSource.ARGS:
            config.args = [str(config.rootpath / path) for path in GENERIC]


def pytest_collection_modifyitems(config, items):
    if config.getoption("folder"):
        own = _own()
        given = {item: getattr(getattr(item, "callspec", None), "params", {}) for item in items}
        items[:] = [i for i in items if given[i].get("method", given[i].get("process")) in own]


@pytest.fixture(autouse=True)
def _docstring_names(doctest_namespace):
    doctest_namespace["plc"] = plcoherency
