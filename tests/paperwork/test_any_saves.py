"""After any order of saves from two copies and texts, nothing is gone that nobody removed.

What should stand is kept here as one plain dict. An edit must take effect if its box still held what its
author saw. Otherwise it must come back as typed, and take effect if it is saved again.
`HISTORIES=50` runs more.
"""

import os
from itertools import count, product
from random import Random

import pytest

from bot.paperwork.claimed import Claimed
from bot.paperwork.claims import ordered_units
from bot.paperwork.log import read
from tests.paperwork.filing import OCOEE, ORLANDO, commit, deploy, facts, tab

UNITS = ("E1", "E2")
SEEDS = range(int(os.environ.get("HISTORIES", 2)))


class History:
    def __init__(self, stage, seed, page, who):
        self.stage, self.rng, self.page, self.who = stage, Random(seed), page, who
        self.truth, self.copies, self.serial = {}, {}, count(10)

    async def play(self, steps):
        for _ in range(steps):
            which = self.rng.choice("AABBT")
            if which == "T":
                await self.text()
            elif which not in self.copies or self.rng.random() < 0.15:
                self.copies[which] = await tab(self.stage, self.page, self.who), dict(self.truth)
            else:
                await self.save(which)
            assert await self.stored() == self.standing()

    def standing(self):
        return {key: value for key, value in self.truth.items() if value}

    async def save(self, which):
        page, seen = self.copies[which]
        key, value, typed = self.edit(page, seen)
        await page.save(typed)
        is_overtaken = self.is_overtaken(key, value, seen)
        assert page.status == (422 if is_overtaken else 200), page.faults
        if is_overtaken and self.rng.random() < 0.5:
            del self.copies[which]  # its author gives way
            return
        if is_overtaken:
            assert (await page.save()).status == 200, page.faults
        self.apply(key, value, seen)
        self.copies[which] = page, dict(self.truth)

    def is_overtaken(self, key, value, seen):
        return value != seen.get(key, "") != self.truth.get(key, "") != value

    def apply(self, key, value, seen):
        if value != seen.get(key, ""):
            self.truth[key] = value

    def figure(self):
        return self.rng.choice(["", "1.00", "2.50", "4.00"])


class Papers(History):
    """A person is known here by their cell, and their contact's phone ends as it does."""

    def __init__(self, stage, seed):
        super().__init__(stage, seed, "", ORLANDO)
        self._names = ("".join(each).title() for each in product("bdfgklmnprstvz", "aeiou", ["x", "wick"]))

    def people(self, state):
        return [key[0] for key, value in state.items() if key[1:] == ("name",) and value]

    def edit(self, page, seen):
        what, people = self.rng.choice(["add", "add", "name", "role", "remove", "cost"]), self.people(seen)
        if what == "cost":
            cost, value = self.rng.choice(["hourly", "transport"]), self.figure()
            return (cost,), value, {cost: value or "-"}
        if what == "add" or not people:
            who, unit, name = f"(407) 555-01{next(self.serial)}", self.rng.choice(UNITS), next(self._names)
            row = 1 + sum(seen[each, "unit"] == unit for each in people)
            self.truth |= {(who, "unit"): unit, (who, "phone"): who.replace("407", "321")}
            return (who, "name"), name, {f"{unit} person {row}": f"{name}, , {who}, Kin, , 321{who[5:]}"}
        who = self.rng.choice(people)
        row = next(box.legend for box in page.page.boxes if box.value == who)
        if what == "role" or not self.truth[who, "name"]:
            role = self.rng.choice([each for each in ("", "LT", "FF") if each != seen.get((who, "role"), "")])
            return (who, "role"), role, {row: f", {role or '-'}"}
        name = next(self._names) if what == "name" else ""
        return (who, "name"), name, {row: name or "-"}

    def is_overtaken(self, key, value, seen):
        is_gone = key[1:] == ("role",) and not self.truth[key[0], "name"]
        return is_gone or super().is_overtaken(key, value, seen)

    def apply(self, key, value, seen):
        if key[1:] == ("role",) and not self.truth[key[0], "name"]:  # put back, as their row showed them
            self.truth[key[0], "name"] = seen[key[0], "name"]
        super().apply(key, value, seen)

    async def text(self):
        unit = self.rng.choice(UNITS)
        crew = [who for who in self.people(self.truth) if self.truth[who, "unit"] == unit]
        if crew:
            if crew[1:] and self.rng.random() < 0.5:
                self.truth[crew.pop(self.rng.randrange(len(crew))), "name"] = ""
            await self.stage.text(
                ORLANDO, f"ROSTER {unit} " + ", ".join(self.truth[who, "name"] for who in crew)
            )
        if self.rng.random() < 0.5:
            self.truth["hourly",] = f"{self.rng.randrange(100, 999)}.00"
            await self.stage.text(ORLANDO, f"ESTIMATE ${self.truth['hourly',]}/h")

    def standing(self):
        return {key: v for key, v in super().standing().items() if not key[1:] or self.truth[key[0], "name"]}

    async def stored(self):
        found = await facts(self.stage)
        (agency,), phones = (
            found["papers"]["agencies"],
            {r["member"]: r["phone"] for r in found["contacts"]["rows"]},
        )
        stored = {(cost,): (agency["estimate"] or {}).get(cost) for cost in ("hourly", "transport")}
        for unit in agency["units"]:
            for member in unit["crew"]:
                known = member | {"unit": unit["name"], "phone": phones[member["name"]]}
                stored |= {(member["cell"], name): known[name] for name in ("name", "role", "unit", "phone")}
        return {key: value for key, value in stored.items() if value}


class Hours(History):
    BOXES = {  # noqa: RUF012
        ("pay",): ("T39 rates", 1),
        ("worked", "2026-04-14"): ("T39 4/14", 0),
        ("out", "2026-04-14"): ("T39 4/14", 1),
        ("worked", "2026-04-15"): ("T39 4/15", 0),
        ("people", "p1", "pay"): ("Driver Roe pay", 0),
        ("people", "p2", "overtime", "2026-04-15"): ("Medic Loe 4/15", 1),
    }

    def edit(self, page, seen):
        (key, (legend, place)), value = self.rng.choice(list(self.BOXES.items())), self.figure()
        return key, value, {legend: "," * place + (value or "-")}

    async def text(self):
        day, hours = self.rng.choice([14, 15]), f"{self.rng.randrange(9)}.00"
        self.truth["worked", f"2026-04-{day}"] = hours
        await self.stage.text(OCOEE, f"HOURS T39 {hours} on 4/{day}")

    async def stored(self):
        (unit,) = ordered_units(await read(self.stage.bot.engine.database, "26-0001"))
        return {path: value for path in self.BOXES if (value := Claimed(unit.claims).get(*path))}


@pytest.mark.parametrize("seed", SEEDS)
async def test_papers(stage_factory, seed):
    async with stage_factory(slack="off") as stage:
        await commit(stage, "8 engines", "E1 E2 E3", by=ORLANDO)
        await Papers(stage, seed).play(50)


@pytest.mark.parametrize("seed", SEEDS)
async def test_hours(stage_factory, seed):
    async with stage_factory(slack="off") as stage:
        await deploy(stage)
        await stage.wait(12 * 3600)
        await Hours(stage, seed, "/hours", OCOEE).play(40)
