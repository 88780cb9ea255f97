"""The table of commands. The reader, permissions, MENU and the manual's list all come from it."""

from typing import Any

from bot.flows.commands import general
from bot.flows.commands.rows import OnMission, OnText, Phase
from bot.flows.directing import cover, radio, reassignment, resources
from bot.flows.filings import filing, papers
from bot.flows.lookup import Incoming, claimed_by_sender, last_served, served_by_sender, under_way
from bot.flows.opening import gates, repeats, secrecy
from bot.flows.permissions import (
    ANYONE,
    CARD_KEEPER,
    CENTER,
    CONFIDANT,
    COORDINATOR,
    COVERED,
    DEVIATOR,
    DIRECTOR,
    DIRECTORY_READER,
    EXCUSER,
    FILER,
    LEADER,
    LEVEL_READER,
    OFFICER,
    OVERSEER,
    OWES_A_REPORT,
    OWN_CHIEF,
    REASSIGNER,
    STATE_DESK,
    STORM_REPORTER,
    UNIT,
)
from bot.flows.running_cards import deviations
from bot.flows.telling import systems
from bot.flows.underway import homeward, limits, sitreps, tracking
from bot.flows.upkeep import cards, declarations, duty, inventory, levels, snapshots, testing
from bot.language import arguments as takes
from bot.language import commands as worded
from bot.language import messages as quoted
from bot.language import plan_words, reading
from bot.language.arguments import Arguments
from bot.language.forms import either, maybe
from bot.language.pieces import POSITIONS, message, name
from bot.language.utterances import Known, Utterance
from bot.plans import Deployment, Plan


def _bills(rules: Deployment) -> object:
    return rules.billing


def _has_papers(rules: Deployment) -> object:
    return rules.papers


def menu(text: Incoming, args: Arguments | None = None) -> None:
    """Lists what the sender can text now."""
    general.show_menu(text, ROWS)


_REPORTERS = {UNIT: "", LEADER: "", DIRECTOR: ""}
_KEEPERS = {UNIT: "", DIRECTOR: ""}  # of a unit's log
_FILERS = {FILER: "", OVERSEER: ""}

# In the order in which they are tried on a text, and shown in MENU.
# fmt: off
ROWS: tuple[OnMission[Any] | OnText[Any], ...] = (
    OnText("status", worded.STATUS, takes.Arguments, general.status,
        {ANYONE: "STATUS for what is open"}, in_threads=True),
    OnText("board", worded.BOARD, takes.Arguments, systems.offer_board,
        {ANYONE: "BOARD for the live board"}, in_threads=True),
    OnText("console", worded.CONSOLE, takes.Arguments, systems.offer_console, {ANYONE: ""}, in_threads=True),
    OnText("menu", worded.MENU, takes.Arguments, menu, {ANYONE: ""}, in_threads=True),
    OnText("boxes", worded.BOXES, takes.Arguments, general.list_boxes, {ANYONE: ""}),
    OnText("quiet", worded.QUIET, takes.Arguments, general.be_quiet,
        {ANYONE: "QUIET or VERBOSE for fewer or more texts"}),
    OnText("verbose", worded.VERBOSE, takes.Arguments, general.be_verbose, {ANYONE: ""}),
    OnText("normal", worded.NORMAL, takes.Arguments, general.be_normal, {ANYONE: ""}),
    OnText("new", worded.NEW, takes.Arguments, repeats.settle, {DIRECTOR: ""}, in_threads=True),
    OnText("same", worded.SAME, takes.Arguments, repeats.settle, {DIRECTOR: ""}, in_threads=True),

    # A unit's reports
    OnMission("assembled", worded.ASSEMBLED, takes.UnitsAndTime, tracking.report,
        _REPORTERS, finds=under_way),
    OnMission("assembly", worded.ASSEMBLY, takes.Quoted, tracking.set_assembly,
        {LEADER: "ASSEMBLY and a place", DIRECTOR: ""}),
    OnMission("enroute", worded.ENROUTE, takes.UnitsAndTime, tracking.report,
        _REPORTERS | {UNIT: "ENROUTE, STAGED, HOME, or UNABLE", LEADER: "TEAM ENROUTE"}, finds=under_way),
    OnMission("staged", worded.STAGED, takes.UnitsAndTime, tracking.report, _REPORTERS, finds=under_way),
    OnMission("home", worded.HOME, takes.UnitsAndTime, tracking.report, _REPORTERS, finds=under_way),
    OnMission("crew", worded.CREW, takes.Crew, tracking.hand_over,
        {UNIT: "CREW and a phone"}, finds=served_by_sender),
    OnMission("log", quoted.LOG, takes.UnitsAndText, tracking.note,
        _KEEPERS | {UNIT: "LOG, INJURY or DAMAGE and what happened"}, Phase.EVER, served_by_sender),
    OnMission("injury", quoted.INJURY, takes.UnitsAndText, tracking.note, _KEEPERS, Phase.EVER, last_served),
    OnMission("damage", quoted.DAMAGE, takes.UnitsAndText, tracking.note, _KEEPERS, Phase.EVER, last_served),
    OnMission("replace", quoted.REPLACE, takes.Reasoned, homeward.replace_unit,
        {LEADER: "REPLACE and a unit", DIRECTOR: "", UNIT: ""}),
    OnMission("sitrep", quoted.SITREP, takes.Quoted, sitreps.take,
        _REPORTERS | {LEADER: "SITREP and a report"}, finds=served_by_sender),

    # Directing a mission
    OnMission("upgrade", worded.UPGRADE, takes.Upgrade, resources.upgrade, {DIRECTOR: "UPGRADE"}),
    OnMission("add", worded.ADD, takes.Add, resources.add, {DIRECTOR: "ADD 1 tanker"}),
    # These two are read in routing/cover.py, where it is known who has what on cover.
    OnMission("cover", (), takes.Add, cover.cover, {DIRECTOR: "COVER Station 54 with 1 engine"}),
    OnMission("move", (), takes.Move, cover.move, {COVERED: "MOVE a cover unit TO THE FIRE; RELEASE COVER"}),
    OnMission("ask next", worded.ASK_NEXT, takes.Picked, radio.ask_next, {DIRECTOR: "ASK NEXT"}),
    OnMission("ask", worded.ASK, takes.Picked, radio.ask, {DIRECTOR: "ASK an agency"}),
    OnMission("drop", worded.DROP, takes.Picked, resources.drop, {DIRECTOR: "DROP 2"}),
    OnMission("tell", quoted.TELL, takes.Quoted, tracking.tell_team,
        {LEADER: "TELL and a message", DIRECTOR: "TELL and a message"}),
    OnMission("release", worded.RELEASE, takes.Release, resources.release,
        {DIRECTOR: "RELEASE, all or a unit"}),
    OnMission("extend", worded.EXTEND, takes.Timed, limits.propose, {DIRECTOR: "EXTEND 4h"}),
    OnMission("relief", worded.RELIEF, takes.UnitsAndTime, resources.relief, {DIRECTOR: "RELIEF 2 AT 0200"}),
    OnMission("activate", worded.ACTIVATE, takes.Picked, gates.activate, {DIRECTOR: ""}),
    OnText("disregard", worded.DISREGARD, takes.Arguments, general.disregard,
        {DIRECTOR: "DISREGARD to call it off"}, in_threads=True),
    OnMission("skip", worded.on_a_mission("skip", either(POSITIONS, name)), takes.Picked, radio.skip,
        {OVERSEER: "SKIP 2", CENTER: ""}),
    OnMission("heard", worded.HEARD, takes.Heard, radio.heard,
        {OVERSEER: "HEARD an agency YES or NO", CENTER: ""}),
    OnText("reassign", worded.REASSIGN, takes.Reassign, reassignment.reassign,
        {REASSIGNER: "REASSIGN a unit TO a mission"}, in_threads=True),
    OnMission("deviation report", quoted.quoting("deviation report", maybe(message)), takes.Quoted,
        deviations.report, {OWES_A_REPORT: "DEVIATION REPORT: your written report"},
        Phase.EVER, deviations.missions_owed),
    OnMission("deviate", quoted.DEVIATE, takes.Reasoned, deviations.propose,
        {DEVIATOR: "DEVIATE SHORT: a reason; or name a task force, or a department FOR 2"}),
    # Worded by the plan's own name for it, such as CODE WORD.
    OnMission("secret", (), takes.Secret, secrecy.obey,
        {CONFIDANT: "to have it again, or with words after it to check them"}, finds=secrecy.missions_meant),

    # Papers
    OnMission("papers", quoted.PAPERS, takes.Arguments, filing.offer,
        {FILER: "PAPERS for your form", EXCUSER: "PAPERS for what is owed"},
        Phase.FILING, claimed_by_sender, under=lambda rules: rules.papers or rules.billing),
    OnMission("contacts", quoted.CONTACTS, takes.UnitsAndText, filing.offer,
        {FILER: "", EXCUSER: ""}, Phase.FILING, served_by_sender, _has_papers),
    OnMission("roster", quoted.ROSTER, takes.UnitsAndText, filing.roster,
        _FILERS | {FILER: "ROSTER E51 and the names"}, Phase.FILING, served_by_sender, _has_papers),
    OnMission("estimate", quoted.ESTIMATE, takes.UnitsAndText, filing.estimate,
        _FILERS | {FILER: "ESTIMATE $250/h, $400 transport"}, Phase.FILING, served_by_sender, _has_papers),
    OnMission("hours", quoted.HOURS, takes.UnitsAndText, filing.hours,
        _FILERS | {FILER: "HOURS E51 10.5"}, Phase.FILING, served_by_sender, _bills),
    OnMission("waive", quoted.quoting("waive", maybe(message)), takes.Quoted, papers.waive,
        {EXCUSER: "WAIVE, or OVERRIDE an agency: and why"}, under=_has_papers),
    OnMission("override", quoted.quoting("override", maybe(message)), takes.Quoted, papers.override,
        {EXCUSER: ""}, under=_has_papers),

    # Keeping the directory true
    OnText("out", worded.OUT, takes.Until, duty.go_out, {OFFICER: "OUT 6h, OUT tanker 2d, IN"}),
    OnText("in", worded.IN, takes.Named, duty.come_in, {OFFICER: ""}),
    OnText("oncall", worded.ONCALL, takes.Arguments, duty.take_call, {OFFICER: "ONCALL"}),
    OnText("who", worded.WHO, takes.Named, duty.say_who,
        {DIRECTORY_READER: "WHO and an agency", OFFICER: "WHO"}),
    OnText("inventory", worded.INVENTORY, takes.Inventory, inventory.obey, {OFFICER: "INVENTORY"}),
    OnText("card", worded.CARD, takes.Arguments, cards.send,
        {CARD_KEEPER: "CARD and a box, to get it approved", OWN_CHIEF: ""}),
    OnText("serve", worded.SERVE, takes.Areas, duty.serve, {OWN_CHIEF: "SERVE and where, or SERVE ALL"}),
    OnText("test", worded.TEST, takes.Switch, testing.obey, {COORDINATOR: "TEST ON, OFF or NOW"}),
    OnText("declare", worded.DECLARE, takes.Until, declarations.declare,
        {COORDINATOR: "DECLARE an area UNTIL a date", STATE_DESK: ""}),
    OnText("lift", worded.LIFT, takes.Named, declarations.lift, {COORDINATOR: "LIFT", STATE_DESK: ""}),

    # The state's desk
    OnText("level", worded.LEVEL, takes.Level, levels.obey,
        {LEVEL_READER: "LEVEL for the state desk's activation, which the desk sets with a number or OFF"}),
    OnText("snap", worded.SNAP, takes.Snap, snapshots.obey,
        {STORM_REPORTER: "SNAP, a station and its scores; SNAP alone for the roll-up"}),
)
# fmt: on
BY_WORD = {row.word: row for row in ROWS}


def read(text: str) -> Utterance:
    """Without any plan's own words."""
    return reading.read(text, ROWS)


def understand(text: str, plan: Plan, boxes: tuple[str, ...] = ()) -> Utterance:
    """`boxes` are the sender's own, which need no label."""
    return plan_words.understand(text, plan, ROWS, Known(plan.resource_names, boxes))
