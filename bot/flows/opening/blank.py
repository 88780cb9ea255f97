"""A mission that is no request: it carries the ladder for a trouble, or for words from somebody on none."""

from dataclasses import replace
from datetime import timedelta

from bot.directory.model import CHIEF, Contact
from bot.directory.rotations import members
from bot.flows.lookup import Incoming
from bot.flows.model.effects import World
from bot.flows.model.people import Actor, Address, Party, center_of
from bot.flows.model.state import Mission
from bot.flows.model.troubles import Trouble
from bot.plans import Plan

_LIFE = timedelta(days=1)


def blank_for(text: Incoming) -> tuple[Mission, bool]:
    """The sender's own, and whether it is new. Their agency's center comes before the region's."""
    for mission in text.missions:
        if mission.is_blank and text.is_mine(mission) and not all(q.verdict for q in mission.ladders):
            return mission, False
    world, sender, directory = text.world, text.sender, text.world.directory
    ids = [*(contact.agency for contact in sender.contacts), *sender.centers]
    agency = next((directory.agencies[each] for each in ids if each in directory.agencies), None)
    rules, area = world.plan.default_deployment, agency.area if agency else _local_area(sender, world.plan)
    if not sender.is_listed and directory.cards:  # a caller, who is most likely from where the run cards are
        area = directory.agencies[directory.cards[0].requester].area
    usual = [card.dispatch for card in directory.cards_of(agency.id)] if agency else []
    regional = directory.regional_centers(world.plan.area_of(rules.coordinator, area), next(iter(usual), ""))
    anywhere = [center.id for center in directory.of_kind("regional dispatch")]
    own = [agency.center] if agency else []
    centers = list(
        filter(None, (center_of(directory, c) for c in dict.fromkeys(own + (regional or anywhere))))
    )
    chiefs = directory.staff(agency.id, CHIEF) if agency else []
    return (
        Mission(
            id=text.context.new_id + "0",  # the same text may start a draft as well
            rules=rules,
            zone=world.plan.zone_of(area),
            requester=Party(agency.id, agency.name, area) if agency else Party("", sender.name, area),
            chief=next(iter(chiefs), Contact(sender.name)),
            author=sender.key,
            informed=[sender.key],
            reply_to=replace(sender.via, respond_url="", thread=""),
            dispatch=next(iter(centers), None),
            backups=centers[1:],
            draft=None,
            retire_at=world.now + _LIFE,
        ),
        True,
    )


def blank_for_trouble(world: World, mission_id: str, trouble: Trouble, area: str) -> Mission:
    """With no area, it is that of the first run card."""
    directory, rules = world.directory, world.plan.default_deployment
    departments = [each for each in directory.of_kind("department") if area in ("", each.area)]
    cards = (card for agency in departments for card in directory.cards_of(agency.id))
    card = next(cards, None)
    area = area or next((each.area for each in departments if not card or each.id == card.requester), "")
    regional = directory.regional_centers(
        world.plan.area_of(rules.coordinator, area), card.dispatch if card else ""
    )
    ids = regional or [center.id for center in directory.of_kind("regional dispatch")]
    centers = list(filter(None, (center_of(directory, each) for each in ids)))
    return Mission(
        id=mission_id,
        rules=rules,
        zone=world.plan.zone_of(area),
        requester=Party("", "Runcard", area),
        chief=Contact("Runcard"),
        reply_to=Address("", ""),
        dispatch=next(iter(centers), None),
        backups=centers[1:],
        draft=None,
        trouble=trouble,
    )


def _local_area(sender: Actor, plan: Plan) -> str:
    """One that lies within what a coordinator covers."""
    posts = (
        (plan.roles.get(role, ""), contact.area) for contact in sender.contacts for role in contact.roles
    )
    return next(
        (local for level, name in posts if level in plan.levels for local in members(plan, level, name)), ""
    )
