import pytest

from bot.engine import work


@pytest.fixture
def break_on(monkeypatch):
    def break_on(is_poison):
        def decide(mission, command, *more, real=work.decide):
            if is_poison(mission, command):
                raise ZeroDivisionError
            return real(mission, command, *more)

        monkeypatch.setattr(work, "decide", decide)

    return break_on
