import pytest

import plcoherency


@pytest.fixture(autouse=True)
def _docstring_names(doctest_namespace):
    doctest_namespace["plc"] = plcoherency
