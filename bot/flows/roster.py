"""The directory as it stands this minute: what was imported, with what people have set by text on top."""

from datetime import datetime

from bot.directory.model import Card, Contact, Directory
from bot.flows.standing import Standing
from bot.plans import Plan


class Roster(Directory):
    def __init__(self, imported: Directory, standing: Standing, now: datetime, plan: Plan) -> None:
        self.__dict__.update(imported.__dict__)  # shares its tables and indexes
        self._standing, self._now, self._plan = standing, now, plan

    def contacts_at(self, address: str) -> list[Contact]:
        """A crew's own phone is known for as long as it holds a position."""
        crew = self._standing.get(self._now, "crew", address)
        handed = [Contact(crew.value["name"], mobile=address)] if crew and crew.value else []
        return super().contacts_at(address) or handed

    def consent(self, card: Card | None, agency: str, resource: str) -> bool | None:
        """What the agency's chief said to a card, if anything."""
        return None

    def regional_centers(self, region: str, preferred: str = "") -> list[str]:
        """A region's dispatch centers, the primary first."""
        role = self._plan.default_deployment.coordinator
        local = [
            c.id for c in self.of_kind("regional dispatch") if self._plan.area_of(role, c.area) == region
        ]
        return list(dict.fromkeys(filter(None, [preferred, *local])))
