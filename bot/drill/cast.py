"""Who is who in a drill: names to addresses, and addresses back to names."""

import phonenumbers

from bot.directory.model import Contact, Directory
from bot.drill.standins.workspace import DISPATCHER, channel_of
from bot.errors import RuncardError


def addresses_of(contact: Contact) -> set[str]:
    return {contact.mobile, contact.landline, contact.email, channel_of(contact.slack_user)} - {""}


class Cast:
    def __init__(self, directory: Directory) -> None:
        self._contacts = directory.contacts
        self.channels = {a.slack_channel: a for a in directory.agencies.values() if a.slack_channel}
        self._names = {channel: f"#{channel}" for channel in self.channels} | {DISPATCHER: "A dispatcher"}
        for contact in reversed(self._contacts):
            self._names |= dict.fromkeys({*addresses_of(contact), contact.slack_user}, contact.name)

    def name_of(self, address: str) -> str:
        return self._names.get(address, address)

    def matching(self, name: str) -> list[Contact]:
        """Every contact whose name holds `name`; or the owner of a phone number, listed or not."""
        if any(character.isalpha() for character in name):
            wanted = " ".join(name.casefold().split())
            if found := [contact for contact in self._contacts if wanted in contact.name.casefold()]:
                return found
            raise RuncardError(f'No contact\'s name holds "{name}".')
        try:
            parsed = phonenumbers.parse(name, "US")
        except phonenumbers.NumberParseException:
            parsed = None
        if parsed is None or not phonenumbers.is_possible_number(parsed):
            raise RuncardError(f'"{name}" is neither a name nor a phone number.')
        number = phonenumbers.format_number(parsed, phonenumbers.PhoneNumberFormat.E164)
        listed = [contact for contact in self._contacts if number in (contact.mobile, contact.landline)]
        return listed[:1] or [Contact(number, mobile=number)]

    def person(self, name: str) -> Contact:
        found = self.matching(name)
        found = [contact for contact in found if contact.name.casefold() == name.casefold()] or found
        if len({contact.key for contact in found}) > 1:
            names = ", ".join(contact.name for contact in found[:4]) + (" or others" if found[4:] else "")
            raise RuncardError(f'"{name}" could be {names}. Give more of the name, or the phone number.')
        return found[0]

    def phones(self, name: str) -> list[str]:
        """The mobile, then the landline."""
        contact = self.person(name)
        return _present(contact, "phone", contact.mobile, contact.landline)

    def phone(self, name: str) -> str:
        return self.phones(name)[0]

    def mailbox(self, name: str) -> str:
        contact = self.person(name)
        return _present(contact, "email address", contact.email)[0]

    def slack_user(self, name: str) -> str:
        contact = self.person(name)
        return _present(contact, "Slack user", contact.slack_user)[0]

    def channel(self, name: str) -> str:
        """`#C0ORANGE` is that channel; a person's name is their direct messages."""
        if not name.startswith("#"):
            return channel_of(self.slack_user(name))
        if name[1:] not in self.channels:
            listed = ", ".join(f"#{channel}" for channel in self.channels) or "none"
            raise RuncardError(f"No agency has the Slack channel {name}. The directory lists {listed}.")
        return name[1:]


def _present(contact: Contact, what: str, *addresses: str) -> list[str]:
    if not any(addresses):
        raise RuncardError(f"{contact.name} has no {what} in the directory.")
    return [address for address in addresses if address]
