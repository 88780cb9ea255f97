"""Where to turn for what a plan leaves out."""

import re
from collections.abc import Iterable

from bot.plans.deployment import Table


class Referral(Table):
    say: str
    names: tuple[str, ...] = ()  # with none, it is for whatever no other names
    tells: tuple[str, ...] = ()  # roles that hear of such a request

    def is_for(self, typed: str) -> bool:
        return any(re.search(rf"(?i)\b{re.escape(name)}s?\b", typed) for name in self.names)


def referrals_for(unknown: Iterable[str], among: tuple[Referral, ...]) -> list[Referral]:
    rest = [each for each in among if not each.names]
    named = ([each for each in among if each.is_for(typed)][:1] or rest for typed in unknown)
    return list(dict.fromkeys(each for theirs in named for each in theirs))
