"""A database for each test that wants one, and a stage on it."""

from functools import partial

import pytest

from bot.drill.stage import Stage


@pytest.fixture
def db_settings():
    """The settings that put a Stage, or `play`, on this test's database."""
    return {}


@pytest.fixture
def stage_factory(db_settings):
    """Called like `Stage`."""
    return partial(Stage, **db_settings)
