"""Who acts, who is asked, and where a message goes."""

from dataclasses import dataclass, replace

from bot.directory.frozen import Frozen
from bot.directory.model import CHIEF, DISPATCHER, Contact, Directory

# The channels of a call that is under way: one that the bot placed, and one to its number.
CALL, CALLER = "call", "caller"


@dataclass(frozen=True, slots=True)
class Address(Frozen):
    channel: str  # a name registered in bot/channels
    to: str
    thread: str = ""  # a Slack message to answer under
    respond_url: str = ""  # where a slash command takes its answer


@dataclass(frozen=True, slots=True)
class Actor(Frozen):
    """The person behind an input, with every role that the directory gives them."""

    key: str
    name: str
    sender: str  # the phone number or Slack user id that it came from
    via: Address
    contacts: tuple[Contact, ...] = ()
    centers: tuple[str, ...] = ()  # the dispatch centers that they act for

    @property
    def keys(self) -> set[str]:
        """Every name under which they may hold a reply code."""
        return {self.key, *(contact.key for contact in self.contacts), *self.centers}

    @property
    def signature(self) -> str:
        """As the log has it. Whoever acts for a center from its channel is known there by their Slack id."""
        is_unnamed = not self.contacts and self.via.channel == "slack" and self.name != self.sender
        return f"{self.name} ({self.sender})" if is_unnamed else self.name

    @property
    def channel(self) -> str:
        """As the log has it."""
        return "voice" if self.via.channel in (CALL, CALLER) else self.via.channel

    @property
    def way_back(self) -> Address:
        """Where to tell them something later. A call will be over by then."""
        if self.via.channel not in (CALL, CALLER):
            return replace(self.via, respond_url="")
        chiefs = [each.mobile for each in self.contacts if CHIEF in each.roles]
        if mobile := next(filter(None, [*chiefs, *(each.mobile for each in self.contacts)]), ""):
            return Address("sms", mobile)
        return Address("voice", self.sender if self.is_listed else "")

    @property
    def is_listed(self) -> bool:
        return bool(self.contacts or self.centers)

    @property
    def chief_of(self) -> list[str]:
        return list(dict.fromkeys(c.agency for c in self.contacts if CHIEF in c.roles and c.agency))


@dataclass(frozen=True, slots=True)
class Center(Frozen):
    id: str
    name: str
    channel: str = ""
    line: str = ""  # its 24-hour phone


@dataclass(frozen=True, slots=True)
class Party(Frozen):
    """Whoever stands on one rung: its own people, and the center that may answer for it."""

    id: str
    name: str
    area: str = ""
    people: tuple[Contact, ...] = ()
    center: Center | None = None


def identify(directory: Directory, sender: str, via: Address, slack_channel: str = "") -> Actor:
    """`sender` is a phone number or a Slack user id."""
    contacts = tuple(directory.contacts_at(sender))
    present = directory.centers_in(slack_channel)
    centers = [center.id for center in present]
    centers += [c.agency for c in contacts if DISPATCHER in c.roles and c.agency]
    if contacts:
        key, name = contacts[0].key, contacts[0].name
    else:
        key, name = sender, present[0].name if present else sender
    return Actor(key, name, sender, via, contacts, tuple(dict.fromkeys(centers)))


def center_of(directory: Directory, agency_id: str) -> Center | None:
    if not (agency := directory.agencies.get(agency_id)):
        return None
    staff = directory.staff(agency_id, DISPATCHER)
    lines = [c.landline for c in staff if c.landline] or [c.mobile for c in staff if c.mobile]
    return Center(agency.id, agency.name, agency.slack_channel, lines[0] if lines else "")


def party_of(directory: Directory, agency_id: str, center: Center | None = None) -> Party:
    agency = directory.agencies.get(agency_id)
    return Party(agency_id, directory.name_of(agency_id), agency.area if agency else "", center=center)


def first_in_order(contacts: list[Contact]) -> list[Contact]:
    return [contact for contact in contacts if contact.order == contacts[0].order]
