"""The columns of each table: the heading that we write, and the others that people do."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

from bot.plans import Plan

RUNGS = ("primary", *(f"alternate{n}" for n in range(1, 10)))
DUE = tuple(f"due{n}" for n in range(1, 21))  # the places on a running card

_SHORT = {
    "dept": "department", "no": "", "num": "", "number": "", "nbr": "", "name": "", "the": "", "of": "",
    "alt": "alternate", "ctr": "center", "centre": "center", "coordinating": "", "coordination": "",
    "first": "1", "1st": "1", "second": "2", "2nd": "2", "third": "3", "3rd": "3", "counties": "county",
    "agencies": "agency", "optional": "", "required": "",
}  # fmt: skip


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """Equal for headings that differ in case, punctuation, plurals or the usual short forms."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading)).casefold()
    text = re.sub(r"contact ?(number|no\b|#)", "phone", text)
    words = re.findall(r"[^\W\d_]+|\d+(?:st|nd|rd)?", text.replace("(s)", ""))
    return "".join(_SHORT.get(word, word).removesuffix("s") for word in words) or "".join(words)


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    others: str = ""  # separated by commas
    required: bool = False
    written: bool = True  # False for another way to give what some other column holds


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[Column, ...]

    @cached_property
    def keys(self) -> dict[str, str]:
        """Column keys by `heading_key`."""
        others = {heading_key(name): c.key for c in self.columns for name in c.others.split(",") if name}
        return others | {heading_key(column.heading): column.key for column in self.columns}

    @cached_property
    def headings(self) -> dict[str, str]:
        return {column.key: column.heading for column in self.columns}

    def key_of(self, heading: str) -> str | None:
        """A hint in brackets, as in "Opted In (Y/N)", is no part of a heading."""
        if len(heading) > 100:
            return None
        return self.keys.get(heading_key(heading)) or self.keys.get(heading_key(heading.partition("(")[0]))


# A card has these once; the rest of its columns differ from row to row.
CARD_HEADINGS = frozenset({
    "box", "requester", "team", "team_id", "resource_id", "region", "response_areas", "dispatch", "effective",
    "reviewed", "covers", "authorized_by", "signature", "staging", "instructions", "incident", "division",
    "columns",
})  # fmt: skip

_AGENCY = "Agency, Department, Fire Department, Dept/Agency, Agency/Department, Organization, FD"
_RESOURCE = "Resource, Resource Type, Unit, Unit Type, Apparatus, Apparatus Type, Equipment"
_TEAM_KIND = "Type, Task Force Type, Task Force Kind, TF Type, Team Type"
_REVIEWED = Column(
    "reviewed",
    "Last Reviewed",
    "Reviewed, Review Date, Date Reviewed, Last Review, Last Reviewed Date, Reviewed On",
)


def tables_for(plan: Plan) -> dict[str, Table]:
    """Areas are headed by the plan's own word for them, such as County or Town."""
    area = plan.levels[0].title()
    tables = (_agencies(area), _contacts(plan), _cards(area), _inventory(), _rotations(plan), _registry(area))
    optional = [_areas(plan)] if plan.leaves_areas_open else []
    optional += [_task_forces(plan), _running_cards(plan)] if plan.running_cards else []
    return {table.name: table for table in (*tables, *optional, _page_words())}


def _areas(plan: Plan) -> Table:
    def level(name: str) -> Column:
        others = f"Fire {name}, Mutual Aid {name}, Mobilization {name}"
        others += ", City, Town/City, City/Town, Municipality, Community" if name == "town" else ""
        return Column(name, name.title(), others, required=name in plan.levels[:2])

    borders = Column("borders", "Borders", f"Neighbors, Adjoins, Adjacent, Surrounding {plan.levels[1]}")
    return Table("areas", (*map(level, plan.levels), borders))


def _agencies(area: str) -> Table:
    return Table("agencies", (
        Column("id", "ID", "Agency ID, Department ID, Code, Agency Code, Abbreviation, Identifier"),
        Column("name", "Name", _AGENCY, required=True),
        Column("kind", "Kind", "Type, Agency Type, Agency Kind, Category"),
        Column("area", area, f"Area, Home {area}", required=True),
        Column("center", "Dispatch Center",
               "Dispatch, County Dispatch, County Dispatch Center, Dispatched By, PSAP"),
        Column("opted_in", "Opted In", "Opt In, Participating, Participates, Signed, Member"),
        Column("slack_channel", "Slack Channel", "Slack, Channel, Slack Channel ID, Channel ID"),
        Column("location", "Location", "Coordinates, Lat/Long, Lat/Lon, Lat/Lng, Latitude/Longitude, GPS"),
        Column("latitude", "Latitude", "Lat", written=False),
        Column("longitude", "Longitude", "Long, Lon, Lng", written=False),
        Column("in_service", "In Service"),
        Column("fdid", "FDID", "NFIRS FDID, NFIRS ID, Fire Department ID"),
        Column("offers_to", "Offers To", f"Offer Limited To, Limited To, Offers To {area}"),
        Column("short_name", "Short Name", "Radio Name, Nickname"),
        Column("day_wait", "Day Wait", "Wait By Day, Daytime Wait, Wait Day, Day Wait Minutes"),
        Column("night_wait", "Night Wait", "Wait By Night, Nighttime Wait, Wait Night, Night Wait Minutes"),
        Column("wait", "Wait", "Wait Minutes, Answer Wait, Minutes To Answer", written=False),
    ))  # fmt: skip


def _contacts(plan: Plan) -> Table:
    return Table("contacts", (
        Column("name", "Name", "Contact, Full Name, Person, Post"),
        Column("first_name", "First Name", "Given Name", written=False),
        Column("last_name", "Last Name", "Surname", written=False),
        Column("agency", "Agency", _AGENCY),
        Column("roles", "Role", "Plan Role, Function", required=True),
        Column("title", "Title", "Position, Job Title", written=False),
        Column("area", "Area",
               f"Area Covered, Coverage Area, Covers, {'/'.join(plan.levels)}, {' or '.join(plan.levels)}"),
        *(Column(f"area:{level}", level.title(), written=False) for level in plan.levels),
        Column("order", "Order", "Call Order, Priority, Sequence, Calling Order, Contact Order"),
        Column("mobile", "Mobile", "Cell, Cell Phone, Cellular, Mobile Phone, SMS, Text"),
        Column("landline", "Landline",
               "Office, Office Phone, Work Phone, Desk Phone, Station Phone, 24 Hour Line, 24 Hour Phone"),
        Column("phone", "Phone", "Telephone, Tel, Contact Phone", written=False),
        Column("email", "Email", "Email Address, Mail"),
        Column("slack_user", "Slack User", "Slack, Slack ID, Slack User ID, Slack Member ID"),
        Column("webhook", "Webhook", "Webhook URL"),
        Column("webhook_format", "Webhook Format"),
    ))  # fmt: skip


def _cards(area: str) -> Table:
    def alternate(n: int) -> Column:
        others = f"{n} Alternate, Backup {n}, {n} Backup, Alternate Department {n}, Alternate Agency {n}"
        return Column(
            RUNGS[n], f"Alternate-{n}", others + (", Alternate, Backup, Secondary" if n == 1 else "")
        )

    return Table("cards", (
        Column("box", "Box Alarm #", "Box, Run Card, Card", required=True),
        Column("requester", "Requesting Department",
               "Requester, Requestor, Requesting Agency, Requesting Dept/Agency", required=True),
        Column("team", "Response Resource Type", "Response Request Type, Team, Team Type, Response Type"),
        Column("team_id", "Team ID"),
        Column("effective", "Effective Date", "Effective, Date Effective, Date"),
        Column("dispatch", "Regional Dispatch Coordinating Center",
               "Regional Dispatch, Regional Center, RDCC"),
        Column("resource", "Individual Resource", f"{_RESOURCE}, Position", required=True),
        Column("quantity", "Quantity", "Qty, Count, How Many", written=False),
        Column("primary", "Primary", "Primary Department, Primary Agency, First Due", required=True),
        *map(alternate, range(1, len(RUNGS))),
        Column("center", "County Dispatch Coordinating Center",
               "County Dispatch, County Center, Dispatch Center, CDCC"),
        Column("level", "Alarm Level", "Alarm, Level"),
        Column("destination", "Destination", "Assignment, Goes To, Send To, Report To, Scene or Cover"),
        Column("crew", "Minimum Crew", "Min Crew, Crew Minimum, Minimum Staffing, Min Staffing, Staffing"),
        Column("staging", "Staging",
               "Staging Location, Staging Area, Default Staging, Default Staging Location"),
        Column("instructions", "Special Instructions", "Instructions"),
        _REVIEWED,
        Column("resource_id", "Resource ID"),
        Column("region", "Region"),
        Column("response_areas", f"Response {area}(s)", f"Responding {area}, Sending {area}"),
        Column("covers", "Response Area, Location or Building", "Response Area, Location or Area"),
        Column("incident", "Box Alarm Type", "Incident Type, Alarm Type, Box Type, Card Type, Call Type"),
        Column("division", "Division", "MABAS Division"),
        Column("columns", "Grid Headings"),
        Column("column", "Grid Column"),
        Column("unit", "Company Due"),
        Column("note", "Note for Dispatch", "Dispatch Note"),
        Column("authorized_by", "Authorized Name", "Authorized By, Approved By"),
        Column("signature", "Authorized Signature", "Signature"),
        Column("aid_area", f"Local Aid {area}", f"Local Mutual Aid {area}"),
        Column("aid_agencies", "Local Mutual Aid Departments",
               "Local Aid, Local Mutual Aid, Automatic & Local Mutual Aid Departments"),
        Column("aid_details", "Local Aid Details", "Local Mutual Aid Details, Additional Details as Needed"),
    ))  # fmt: skip


def local_aid_table(plan: Plan) -> Table:
    """The small table inside the run card form."""
    return Table("local aid", (
        Column("aid_area", plan.levels[0].title()),
        Column("aid_agencies", "Department(s)", _AGENCY),
        Column("aid_details", "Additional Details as Needed", "Additional Details, Details, Notes"),
    ))  # fmt: skip


def _inventory() -> Table:
    return Table("inventory", (
        Column("agency", "Agency", _AGENCY, required=True),
        Column("resource", "Resource Type", f"{_RESOURCE}, Type", required=True),
        Column("total", "Total",
               "Dept/Agency Total, Agency Total, Department Total, Total Units, Quantity, Qty, Count"),
        Column("available", "Available",
               "Available Total, Total Available, Avail, Available Units, Units Available", required=True),
        Column("emac", "EMAC", "EMAC Total, EMAC Available, Available for EMAC, Out of State"),
        Column("minimum", "Minimum", "Min, Minimum at Home, Minimum in Quarters, Keep at Home, Cover Below"),
    ))  # fmt: skip


def _rotations(plan: Plan) -> Table:
    return Table("rotations", (
        Column("role", "Role", "Post, Plan Role, Function, Rotation, Desk", required=True),
        Column("agency", "Agency", _AGENCY),
        Column("area", "Area", f"Area Covered, Covers, {'/'.join(plan.levels)}"),
        *(Column(f"area:{level}", level.title(), written=False) for level in plan.levels),
        Column("order", "Order", "Call Order, Priority, Primary/Backup"),
        Column("starts", "From", "Start, Starts, Start Date, From Date, Begins, Date, Month", required=True),
        Column("start_time", "Start Time", "From Time, Time", written=False),
        Column("ends", "Until", "To, End, Ends, End Date, To Date, Through, Thru"),
        Column("end_time", "End Time", "To Time, Until Time", written=False),
        Column("holder", "Who", "Name, Contact, Person, Officer, On Call, On Duty, Assigned, Held By, Center",
               required=True),
    ))  # fmt: skip


def _task_forces(plan: Plan) -> Table:
    level = plan.card_level.title()
    return Table("task_forces", (
        Column("name", "Task Force", "TF, Team, Task Force ID, Designation", required=True),
        Column("kind", "Kind", _TEAM_KIND, required=True),
        Column("area", level, f"Fire {level}, Sending {level}, Home {level}", required=True),
        Column("resource", "Resource", f"{_RESOURCE}, Position", required=True),
        Column("quantity", "Quantity", "Qty, Count, How Many", written=False),
        Column("agency", "Department", _AGENCY, required=True),
        Column("alternate", "Alternate", "Is Alternate, Primary/Alternate, Primary or Alternate"),
        Column("crew", "Crew", "Staffing, Crew Size, Personnel, Manning"),
        Column("apparatus", "Description", "Details, Apparatus Details, Notes"),
        _REVIEWED,
    ))  # fmt: skip


def _running_cards(plan: Plan) -> Table:
    def due(n: int) -> Column:
        nth = f"{n}{['st', 'nd', 'rd'][n - 1] if n < 4 else 'th'}"
        others = f"Due {n}, {n} Due, Task Force {n}, {nth} Task Force, {nth} Due Task Force, {nth}"
        return Column(DUE[n - 1], f"{nth} Due", others + ", Task Force, TF" * (n == 1), required=n == 1)

    level, local = plan.card_level.title(), plan.levels[0].title()
    return Table("running_cards", (
        Column("area", level, f"Fire {level}, Requesting {level}, Receiving {level}", required=True),
        Column("part", "Response Area", "Part, Sector, Zone, Subarea"),
        Column("covers", f"{local}(s)", f"Communities, Community, Covers, {local}s Covered"),
        Column("kind", "Kind", f"{_TEAM_KIND}, Card, Card Type", required=True),
        Column("modes", "Only For", "Activation, Activation Type, Mode, Response"),
        Column("order", "Order", "Due, Place, Sequence", written=False),
        *map(due, range(1, len(DUE) + 1)),
        Column("local_aid", "Local Mutual Aid", "Local Aid, Local Mutual Aid Departments"),
        _REVIEWED,
    ))  # fmt: skip


def _page_words() -> Table:
    return Table("page_words", (
        Column("text", "Page Says", "Label, Code, Label or Code, Word, Call Type, Call Type Code, Type Code, "
               "CAD Code, Nature Code", required=True),
        Column("means", "Means", "Meaning, Stands For, Description, Field, Plain Words", required=True),
        Column("kind", "Kind"),
    ))  # fmt: skip


def _registry(area: str) -> Table:
    """The US Fire Administration's downloads, of departments or of stations."""
    return Table("registry", (
        Column("fdid", "FDID", required=True),
        Column("name", "Fire dept name", required=True),
        Column("state", "HQ state", required=True),
        Column("area", "County" if area == "County" else "HQ city", required=True),
    ))  # fmt: skip
