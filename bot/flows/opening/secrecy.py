"""A secret field, such as a code word: how it is issued, who may know it, and how it is kept from the rest.

It is kept in `Mission.secrets`, apart from the fields that are logged and shown. Whatever people type is
veiled before any rule sees it, so it cannot come in by another way. It goes out only in a message that
`confide` has marked; every other is veiled as it is worded.
"""

from dataclasses import replace

from bot.directory.model import Contact
from bot.flows.lookup import Incoming, one_of
from bot.flows.model import inputs
from bot.flows.model.effects import Priority, World
from bot.flows.model.inputs import Input
from bot.flows.model.people import CALLER, Actor, Address, first_in_order
from bot.flows.model.positions import on_card
from bot.flows.model.state import Mission
from bot.flows.permissions import in_role, knows_secrets
from bot.flows.recipients import holders_of, people_asked, staging_officer, tell_chief
from bot.flows.step import Forbidden, Refusal, Step, words
from bot.flows.underway.tracking import make_known
from bot.language import code_words
from bot.language.arguments import Secret
from bot.language.code_words import Veil
from bot.log import events
from bot.plans import Field

_BEARERS = ("orders", "secret", "verbatim")  # the templates that may show one


def veil_for(world: World, *more: str) -> Veil:
    """For what people type. It covers every live mission's, since a remark may land on any of them."""
    return Veil({*world.secrets, *more}, world.plan.secret_labels)


def veiled(command: Input, mission: Mission, world: World) -> Input:
    """Only a secret that is being assigned or checked gets through, and neither is logged."""
    if isinstance(
        command, inputs.Delivery | inputs.Deliveries | inputs.Tick | inputs.Refit
    ):  # which nobody typed
        return command
    veil, names = veil_for(world, *mission.secrets.values()), mission.rules.secrets
    match command:
        case Secret():
            return command
        case inputs.Respond(answer=answer) if given := {
            n: answer.values[n] for n in names if n in answer.values
        }:
            new = [code_words.spelled(typed) for typed in given.values() if code_words.is_fit(typed)]
            answer = veil_for(world, *mission.secrets.values(), *new).over(answer)
            return replace(command, answer=replace(answer, values=answer.values | given))
        case inputs.Describe(request=request) | inputs.Amend(request=request) if names:
            fields = {n: code_words.HIDDEN if n in names else typed for n, typed in request.fields.items()}
            command = replace(command, request=replace(request, fields=fields))
    return veil.over(command) if veil else command


def unfit(step: Step, typed: str) -> bool:
    """Whether hiding it could spoil a place or a name, or it is another mission's."""
    if not code_words.is_fit(typed):
        return True
    mission, world, word = step.mission, step.world, code_words.spelled(typed)
    names = [agency.name for agency in world.directory.agencies.values()]
    names += [contact.name for contact in world.directory.contacts]
    names += [*world.plan.area_names(world.plan.levels[0]), *world.plan.resource_names]
    said = " ; ; ; ; ".join([*mission.fields.values(), mission.remarks, mission.assembly, *names])
    return word in world.secrets or Veil([word]).text(said) != said


def issue(step: Step, name: Field, typed: str = "") -> None:
    draws = (code_words.drawn(step.world.entropy + count) for count in range(code_words.COUNT))
    old = step.mission.secrets.get(name)
    word = code_words.spelled(typed) or next(each for each in draws if each != old and not unfit(step, each))
    step.mission.secrets[name], step.mission.confided = word, []
    step.log(events.SecretIssued(field=name, again=bool(old)))


def obey(step: Step, actor: Actor, args: Secret) -> None:
    """Sends a code word again. With words after it, checks them; with NEW before it, replaces it."""
    mission = step.mission
    if not mission.secrets:
        raise Refusal("secret.none")
    if not knows_secrets(actor, mission, step.world):
        raise Forbidden("secret.not_yours")
    if args.agrees:
        for name in mission.secrets:
            if not in_role(actor, mission.rules.fields[name].set_by or step.world.plan.coordinators):
                raise Forbidden("not_yours")
            issue(step, name)
        return
    private = Address(actor.via.channel, actor.sender)  # not a slash command's answer, which others may see
    if private.channel == CALLER and not args.text:
        private = actor.way_back
        step.reply(words("call.texted"))
    if args.text:
        is_right = _is_one_of(mission, args.text)
        step.log(events.SecretChecked(field=next(iter(mission.secrets)), right=is_right))
        said = words("secret.checked", right=is_right, lines=on_card(mission))
    else:
        said = words("secret", changed=False, checks=False)
    step.send(private, said, priority=Priority.ORDERS, holder=actor.key, name=actor.name, insist=False)
    step.replied = True


def missions_meant(text: Incoming, args: Secret, opened: list[Mission]) -> list[Mission]:
    """One staging area may serve several missions, so words to check are tried on each of the sender's."""
    missions = [mission for mission in opened if mission.is_open]
    known = [mission for mission in missions if knows_secrets(text.sender, mission, text.world)]
    meant = known or missions[-1:]
    if args.text:
        meant = [mission for mission in known if _is_one_of(mission, args.text)] or meant[-1:]
    return one_of(meant, f"new {text.world.plan.secret_labels[0]}") if args.agrees else meant


def _is_one_of(mission: Mission, typed: str) -> bool:
    heard = code_words.spelled(typed).replace(" ", "")
    return any(heard == word.replace(" ", "") for word in mission.secrets.values())


def confide(step: Step) -> None:
    """Marks the messages that may show the secrets, and sends them to whoever still lacks them."""
    mission, actor = step.mission, step.actor
    if not (mission.secrets and mission.is_open):
        return
    issued = step.logged(events.SecretIssued)
    officer, readers = staging_officer(mission), _readers(step)
    entitled = {person.key for person in readers}
    if actor and actor.contacts and knows_secrets(actor, mission, step.world):
        entitled.add(actor.key)
        readers += actor.contacts[:1] if issued else ()
    for index, message in enumerate(step.messages):
        was_cleared = message.words.template == "verbatim" and message.holder in mission.confided
        if message.words.template in _BEARERS and (message.holder in entitled or was_cleared):
            _reveal(step, index)
    for person in readers:
        way = min(
            (way for way in step.ways_to(person) if _is_private(step, way)), key=step.rings, default=None
        )
        checks = bool(officer and person.key == officer.key)
        if checks and person.key not in mission.informed:
            mission.informed.append(person.key)
        if way and person.key not in mission.confided:
            said = words("secret", changed=any(each.again for each in issued), checks=checks)
            step.send(way, said, priority=Priority.ORDERS, holder=person.key, name=person.name)
            _reveal(step, len(step.messages) - 1)
            if checks:
                make_known(step, person)
    if issued and not officer:
        tell_chief(step, words("secret.no_staging"), insist=False)


def _reveal(step: Step, index: int) -> None:
    message = step.messages[index]
    if _is_private(step, message.to):
        step.messages[index] = replace(message, reveals=True)
        if message.holder not in step.mission.confided:
            step.mission.confided.append(message.holder)


def _is_private(step: Step, address: Address) -> bool:
    return step.world.channels[address.channel].is_private(address)


def _readers(step: Step) -> list[Contact]:
    """Who is sent the secrets without asking."""
    mission, plan, slots = step.mission, step.world.plan, step.mission.under_orders
    people = [*filter(None, [staging_officer(mission), *(slot.rung.crew for slot in slots)])]
    people += people_asked(mission.ask_of(slot.rung) for slot in slots)
    for role in plan.coordinators:
        if not plan.is_state_office(role):
            people += first_in_order(holders_of(step.world, role, mission.requester.area))
    return people
