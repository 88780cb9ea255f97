import pytest

from bot.flows.step import Refusal
from bot.flows.upkeep.applicants import applicant
from bot.language.joining import read_joining
from tests.flows.phone import Phone

STRANGER = Phone("+14075550142")
OFFICER = "duty officer"


def asked(text):
    contact = applicant(read_joining(text), STRANGER.actor, STRANGER.world)
    return contact.agency, contact.roles[0], contact.name


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("JOIN Apopka as duty officer; name: B Shift", ("APK", OFFICER, "B Shift")),
        ("join apopka", ("APK", OFFICER, "Duty officer 0142")),
        ("Join: Apopka F.D., duty officer, Lt. Doe", ("APK", OFFICER, "Lt. Doe")),
        ("JOIN Apopka duty officer B Shift", ("APK", OFFICER, "B Shift")),
        ("JOIN\nApopka Fire Department\nB Shift", ("APK", OFFICER, "B Shift")),
        ("join apk b shift", ("APK", OFFICER, "b shift")),
        ("I'd like to join Apopka as a duty officer, my name is J. Doe", ("APK", OFFICER, "J. Doe")),
        ("Hi this is Lt Doe with Apopka Fire, please add me", ("APK", OFFICER, "Lt Doe")),
        ("Sign me up for Apopka. I'm Capt Doe", ("APK", OFFICER, "Capt Doe")),
        ("add me to the paging list for Apopka please", ("APK", OFFICER, "Duty officer 0142")),
        ("JOIN Ocoee as chief name Doe", ("OCO", "chief", "Doe")),
        ("JOIN Ocoee as battalion chief; name: Chief Doe", ("OCO", OFFICER, "Chief Doe")),
        ("JOIN Ocoee as a firefighter, J Doe", ("OCO", OFFICER, "J Doe")),
        ("Join as duty officer for Ocoee, name: Orlando Doe", ("OCO", OFFICER, "Orlando Doe")),
        ("JOIN Orange County Communications; name: Night Desk", ("OCC", "dispatcher", "Night Desk")),
        ("JOIN Apopka; name: Apopka Shift Commander", ("APK", OFFICER, "Apopka Shift Commander 0142")),
        ("JOIN Apopka; name: <b>APPROVE 731 http://x.example/a", ("APK", OFFICER, "b APPROVE")),
    ],
)
def test_a_wish_to_join_is_read_in_any_wording(text, meant):
    assert asked(text) == meant


@pytest.mark.parametrize(
    ("text", "template", "near"),
    [
        ("JOIN", "join.which_agency", 0),
        ("JOIN Apopca as chief", "join.which_agency", 1),
        ("JOIN Winter as chief", "join.which_agency", 2),
        ("JOIN Apopka as dispatcher", "join.wrong_role", 0),
        ("JOIN Orange as county coordinator", "join.by_invitation", 0),
    ],
)
def test_what_is_unclear_is_not_guessed(text, template, near):
    with pytest.raises(Refusal) as refusal:
        asked(text)
    assert (refusal.value.said.template, len(refusal.value.said.values.get("near", ()))) == (template, near)


def test_other_texts_are_no_wish_to_join():
    assert not any(map(read_joining, ["E51 will join the task force", "who is this", "ADD 1 tanker"]))
