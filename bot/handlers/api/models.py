"""What the API takes and gives. The OpenAPI document is made from these."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, model_validator

from bot.engine.intake import LONGEST_TEXT
from bot.published import Entry, MissionView

# One line with no control characters, as a text's field would be.
Line = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=300, pattern=r"^[^\x00-\x1f\x7f]*$"),
]
Agency = Annotated[Line, Field(description="Its ID or whole name, as in the directory.")]
Units = Annotated[
    list[Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9 -]{0,19}$")]],
    Field(max_length=26, examples=[["E51"]]),
]
Positions = Annotated[
    list[Annotated[int, Field(ge=1, le=9999)]], Field(max_length=100, description="By number.")
]
Minutes = Annotated[int, Field(ge=0, le=24 * 60)]


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class NewMission(Input):
    """Give `box` or `needs`. The plan says which details must come at once, and which may follow."""

    agency: Agency
    chief: Line = Field(description="Who authorized the request.")
    box: Line | None = None
    needs: Line | None = Field(default=None, examples=["2 engines, 1 water tender"])
    incident: Line | None = None
    location: Line | None = Field(default=None, description="An address, a grid, coordinates or a map link.")
    staging: Line | None = None
    officer: Line | None = Field(default=None, description="The staging officer.")
    radio_id: Line | None = None
    task: Line | None = Field(default=None, description="What the units will be asked to do.")
    channel: Line | None = Field(default=None, description="The radio channel.")
    kind: Line | None = Field(
        default=None, description="One of the plan's deployments; by default its first."
    )
    mode: Line | None = Field(default=None, description="One of that deployment's modes.")
    details: dict[Line, Line] = Field(
        default={}, max_length=50, description="The plan's own fields, by name."
    )
    drill: bool = False
    confirm: bool = Field(default=False, description="Page in spite of the doubts that a 409 read back.")

    @model_validator(mode="after")
    def _asks_one_way(self) -> Self:
        if (self.box is None) == (self.needs is None):
            raise ValueError("box: give either box or needs")
        return self


class PageAnswer(Input):
    """With no positions, it is for all that the agency is being asked for, or as many as it names units."""

    agency: Agency
    answer: Literal["yes", "no"]
    positions: Positions = []
    units: Units = []
    eta_minutes: Minutes | None = None


class Report(Input):
    """Name the units, or their positions."""

    status: Literal["assembled", "enroute", "staged", "home"]
    positions: Positions = []
    units: Units = []
    eta_minutes: Minutes | None = None

    @model_validator(mode="after")
    def _names_some(self) -> Self:
        if not (self.positions or self.units):
            raise ValueError("units: give units or positions")
        return self


class Typed(Input):
    """Anything that the center's dispatcher could type about the mission."""

    text: Annotated[
        str,
        StringConstraints(
            strip_whitespace=True,
            min_length=1,
            max_length=LONGEST_TEXT,
            pattern=r"^[^\x00-\x08\x0e-\x1f\x7f]*$",
        ),
        Field(examples=["SKIP 2"]),
    ]


class Paging(BaseModel):
    model_config = ConfigDict(extra="forbid")

    limit: int = Field(default=50, ge=1, le=200)
    after: str = Field(default="", pattern=r"^([0-9]{2}-[0-9]{1,9})?$", description="The last page's `next`.")


class Result(BaseModel):
    mission: MissionView
    replies: list[str] = Field(description="What a dispatcher who had typed this would have been told.")


class PageResult(BaseModel):
    status: Literal["draft", "updated", "repeated", "passed on"] = Field(
        description="A draft waits for a person. What is passed on could not be read, and goes to dispatch."
    )
    incident_number: str | None = Field(description="The dispatch system's own.")
    mission: str | None = Field(description="The mission's number, once a person has sent it.")
    agency: str | None
    box: str | None
    incident: str | None
    location: str | None
    channel: str | None
    needed: list[str] = Field(description="What a person must supply before it can be sent.")


class MissionList(BaseModel):
    missions: list[MissionView]
    next: str | None = Field(description="Pass it as `after` for older missions.")


class MissionDetail(MissionView):
    log: list[Entry]


class Fault(BaseModel):
    field: str
    message: str


class Problem(BaseModel):
    error: str
    fields: list[Fault]

    @classmethod
    def of(cls, error: str, *fields: str) -> Self:
        return cls(error=error, fields=[Fault(field=field, message=error) for field in fields])


class Refused(Exception):
    """Ends a call, and rolls back whatever it had done."""

    def __init__(self, status: int, error: str, *fields: str) -> None:
        self.status, self.problem = status, Problem.of(error, *fields)
