import csv
import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from bot.directory.reading import read_directory
from bot.directory.report import Report
from bot.errors import RuncardError
from bot.plans import load_plan

SAMPLE = Path(__file__).parent / "region"  # a copy, because these tests go by its row numbers


class Region:
    """The sample region as lists of rows, to change and then read. Rows are numbered as in a spreadsheet."""

    def __init__(self, folder, plan):
        self.folder, self.plan, self.notes = folder, plan, []
        folder.mkdir()
        self.tables = {
            path.stem: list(csv.reader(path.read_text(encoding="utf-8").splitlines()))
            for path in sorted(SAMPLE.glob("*.csv"))
        }

    def set(self, table, row, heading, value):
        """`row` is a number, or the text of a row's first cell. A new heading adds a column."""
        rows = self.tables[table]
        if heading not in rows[0]:
            for cells in rows:
                cells.append(heading if cells is rows[0] else "")
        cells = rows[row - 1] if isinstance(row, int) else next(cells for cells in rows if cells[0] == row)
        cells[rows[0].index(heading)] = value

    def drop(self, table, *first_cells):
        self.tables[table] = [cells for cells in self.tables[table] if cells[0] not in first_cells]

    def csv(self, name, rows=None, encoding="utf-8", **dialect):
        path = self.folder / f"{name}.csv"
        with path.open("w", encoding=encoding, newline="") as stream:
            csv.writer(stream, **dialect).writerows(self.tables[name] if rows is None else rows)
        return path

    def write(self):
        return [self.csv(name) for name in self.tables]

    def workbook(self, sheets=None, edit=lambda book: None):
        book = Workbook()
        book.remove(book.active)
        for name, rows in (sheets or self.tables).items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append([None if cell == "" else cell for cell in row])
        edit(book)
        book.save(path := self.folder / "book.xlsx")
        return path

    def read(self, *paths, current=None, **options):
        report = Report()
        self.notes = report.notes
        return read_directory(paths or self.write(), self.plan, current, report=report, **options)

    def problems(self, *paths, **options):
        with pytest.raises(RuncardError) as refusal:
            self.read(*paths, **options)
        return [line.strip() for line in str(refusal.value).splitlines()[1:]]


@pytest.fixture(scope="session")
def plan():
    return load_plan("florida")


@pytest.fixture(scope="session")
def clean(plan):
    return read_directory([SAMPLE], plan)


@pytest.fixture
def region(tmp_path, plan):
    return Region(tmp_path / "region", plan)


@pytest.fixture
def read(region, clean):
    """The cards that some rows, CSV text or a file add to the sample."""

    def cards(given):
        given = list(csv.reader(io.StringIO(given))) if isinstance(given, str) else given
        path = region.csv("grid", given) if isinstance(given, list) else given
        return [card for card in region.read(path, current=clean).cards if card not in clean.cards]

    return cards


@pytest.fixture
def form():
    """Box 5-001, laid out as the state's form."""
    ocfr, same = "Orange County Fire Rescue Division", "Same as above"
    return [
        ["Regional Deployment RUN CARD"],
        ["Response Resource"],
        ["Response Resource Type", "Team ID", "Resource ID", "Region", "Response County(s)",
         "Regional Dispatch Coordinating Center"],
        ["Engine Strike Team (Type-I)", "S-501-EST", "EST01", "5", "Orange",
         "Orange County Fire Rescue Communications Center"],
        ["Requesting Department"],
        ["Requesting Department Name:", "", "Effective Date:", "Response Area, Location or Building:"],
        ["Osceola County Fire Rescue", "", "10-14-13", "The north of the county"],
        ["Box Alarm #", "Authorized Name", "Authorized Signature"],
        ["5-001", "Osceola Fire Chief", ""],
        [],
        ["Automatic & Local Mutual Aid Departments (call these first)"],
        ["County", "Department(s)", "Additional Details as Needed"],
        ["Osceola", "Kissimmee FD; St. Cloud Fire Rescue", "Automatic aid"],
        ["Seminole Co.", "Seminole County FD", ""],
        [],
        ["Regional Deployment Run Card Resources:"],
        ["Individual Resources", "Sending Departments", "", "", "County Dispatch Coordinating Center"],
        ["", "Primary", "Alternate-1", "Alternate-2", ""],
        ["Strike Team Leader", ocfr, "Orlando Fire Dept", "Winter Park FD", "Orange County Communications"],
        ["Engine", ocfr, "Orlando International Airport Fire Rescue", "Reedy Creek Emergency Services", same],
        ["Engine", ocfr, "Apopka Fire Dept", "", same],
        ["Engine", "Orlando Fire Dept", "Maitland Fire Dept", "", same],
        ["Engine", "Orlando Fire Dept", "Ocoee Fire Dept", "", same],
        ["Engine", "Winter Park Fire Dept", "Winter Garden Fire Dept", "", same],
        [],
        ["Special Instructions"],
        ["Bring drafting gear."],
        ["Use the east gate."],
    ]  # fmt: skip
