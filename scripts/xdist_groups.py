"""A pytest plug-in that shares the tests among the cores without setting anything up twice."""

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Keep each file on one worker, and all of Wine on one. Start the slow groups first."""
    with_calc = {item.path for item in items if item.get_closest_marker("calc")}
    items.sort(key=lambda item: (not item.get_closest_marker("wine"), item.path not in with_calc))
    for item in items:
        file = item.nodeid.partition("::")[0]
        item.add_marker(
            pytest.mark.xdist_group("wine" if item.get_closest_marker("wine") else file)
        )
