"""CARD: each agency on a run card is asked to approve its own rows, and the approved card is sent round."""

from datetime import timedelta

from bot.directory.model import CHIEF, DISPATCHER, Card
from bot.directory.naming import find_cards
from bot.directory.roster import card_key, rows_of
from bot.flows.asking import ladder
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.indexes import card_subject
from bot.flows.model.people import Address, Party, center_of, first_in_order, party_of
from bot.flows.model.rungs import Ladder, Purpose, State
from bot.flows.model.state import Upkeep
from bot.flows.permissions import coordinates
from bot.flows.recipients import holders_of
from bot.flows.step import Refusal, words
from bot.flows.upkeep.hours import held_until
from bot.flows.upkeep.step import UpkeepStep, new_upkeep
from bot.language.arguments import Arguments

_WAIT = timedelta(days=2)
_LIFE = timedelta(days=7)  # in which a late answer is taken; a reply code lasts no longer


def send(text: Incoming, args: Arguments) -> None:
    """Asks each agency on a run card to approve its own rows."""
    world, sender = text.world, text.sender
    requesters = (world.directory.agencies[card.requester] for card in world.directory.cards)
    overseen = [agency.id for agency in requesters if coordinates(sender, agency.area, world)]
    found = find_cards(world.directory, sender.chief_of, args.about) or find_cards(
        world.directory, overseen, args.about
    )
    if len(found) != 1:
        raise Refusal(
            "card.which", box=args.about, names=[world.directory.name_of(c.requester) for c in found]
        )
    card = found[0]
    for job in text.context.upkeep:
        if job.requester.id == card.requester and job.upkeep and job.upkeep.facts["box"] == card.box:
            text.instruct(job, inputs.Begin())
            return
    requester = party_of(world.directory, card.requester)
    what = Upkeep("card", card_subject(card.box), {"box": card.box})
    zone = world.plan.zone_of(requester.area)
    job = new_upkeep(text.context.new_id, what, world, sender.contacts[0], requester, zone, _WAIT)
    text.instruct(job, inputs.Begin(), is_new=True)


class Circulation(UpkeepStep):
    @property
    def card(self) -> Card | None:
        """As it is today: an import may have changed it since the questions went out."""
        cards = self.world.directory.cards_of(self.mission.requester.id)
        return next((card for card in cards if card.box == self.about["box"]), None)

    def begin(self) -> None:
        card, mission, directory = self.card, self.mission, self.world.directory
        assert card and self.actor
        mission.chief, mission.retire_at = self.actor.contacts[0], self.now + _LIFE
        self.establish(card_key(card), {})
        asked, chiefless = [], []
        for agency, answer in self.world.directory.answers(card).items():
            if answer == "approved":
                continue
            if not (chiefs := [chief for chief in directory.staff(agency, CHIEF) if chief.key]):
                chiefless.append(directory.name_of(agency))
                continue
            asked.append(directory.name_of(agency))
            self._ask(card, Party(agency, asked[-1], people=tuple(chiefs)))
        if asked or chiefless:
            at = held_until(self.now, mission.zone)
            self.reply(words("card.sent", box=card.box, asked=asked, chiefless=chiefless, at=at))
        elif not self.is_daytime:
            self.reply(words("card.approved_already", box=card.box, at=held_until(self.now, mission.zone)))

    def _ask(self, card: Card, party: Party) -> None:
        rows = rows_of(card, party.id)
        for earlier in self.mission.ladders:
            if earlier.facts["agency"] == party.id and not earlier.verdict:
                if earlier.facts["rows"] == rows and not earlier.exhausted_at:
                    return
                ladder.drop(earlier)
        agency = self.world.directory.agencies[party.id]
        facts = {
            "agency": party.id,
            "party": party.name,
            "box": card.box,
            "rows": rows,
            "opts_in": not agency.opted_in,
        }
        ladder.raise_ladder(self, Purpose.CONSENT, [party], "errand.card", **facts)

    def answered(self, question: Ladder) -> None:
        card, facts, agrees = self.card, question.facts, question.verdict == "yes"
        agency = self.world.directory.agencies.get(facts["agency"])
        if not (card and agency) or rows_of(card, agency.id) != facts["rows"]:
            question.verdict = "moot"
            self.reply(words("card.changed_since", **facts))
            self.about.setdefault("overtaken", []).append(facts["party"])
            return
        self.establish((*card_key(card), agency.id), {"rows": facts["rows"], "agrees": agrees})
        self.reply(
            words("card.answered", **facts, agrees=agrees, serves=agency.serves(self.mission.requester.area))
        )

    def review(self) -> None:
        mission, card = self.mission, self.card
        if card is None:
            mission.retired = True
            return
        refused = [q.facts for q in mission.ladders if q.verdict == "no" and self.is_news(q, "no")]
        lapsed = [
            q for q in mission.ladders if q.exhausted_at and not q.verdict and self.is_news(q, "silent")
        ]
        overtaken = self.about.pop("overtaken", [])
        answers = self.world.directory.answers(card)
        if refused or lapsed or overtaken:
            said = words(
                "card.trouble",
                box=card.box,
                refused=refused,
                silent=[q.facts["party"] for q in lapsed if q.rungs_in(State.SILENT)],
                unreached=[q.facts["party"] for q in lapsed if q.rungs_in(State.UNREACHED)],
                overtaken=overtaken,
                answers=list(answers.values()),
            )
            self.tell(mission.chief, said)
        if all(answer == "approved" for answer in answers.values()):
            self._publish(card)
            mission.retired = True
        elif all(question.verdict for question in mission.ladders):
            mission.retired = True
            waiting = [self.world.directory.name_of(a) for a, said in answers.items() if said != "approved"]
            if mission.ladders and not (refused or overtaken):
                self.tell(mission.chief, words("card.incomplete", box=card.box, waiting=waiting))

    def _publish(self, card: Card) -> None:
        world, directory = self.world, self.world.directory
        plan, home = world.plan, self.mission.requester.area
        senders = [(row, directory.agencies[each]) for row in card.rows for each in row.agencies]
        region = plan.area_of(self.mission.rules.coordinator, home)
        ids = directory.regional_centers(region, card.dispatch) + [
            row.center or a.center for row, a in senders
        ]
        people = [self.mission.chief, *first_in_order(directory.staff(card.requester, CHIEF))]
        for area in dict.fromkeys([home, *(agency.area for _, agency in senders)]):
            for role in plan.coordinators:
                people += [] if plan.is_state_office(role) else first_in_order(holders_of(world, role, area))
        rows = [(row.resource, row.level, list(map(directory.name_of, row.agencies))) for row in card.rows]
        said = words("card.approved", box=card.box, rows=rows)
        for center in filter(None, (center_of(directory, each) for each in dict.fromkeys(ids))):
            if center.channel and "slack" in world.channels:
                self.send(Address("slack", center.channel), said, holder=center.id, name=center.name)
            else:
                people += first_in_order(directory.staff(center.id, DISPATCHER))
        for person in {person.key: person for person in people}.values():
            self.tell(person, said)
            self.mail(person, said)
