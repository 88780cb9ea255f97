"""A team whose size and grade the request gives, such as "ambulance strike team of 4 ALS"."""

from collections import Counter

from bot.language import needs
from bot.plans import Plan

Trouble = dict[str, object]


def units_of(name: str, plan: Plan) -> tuple[list[str], Trouble]:
    """The positions that a name stands for; or none, and the rule that it breaks if it is a known team."""
    head, members = needs.make_up(name)
    title, grade = _team(head, plan)
    if members and not (title and plan.teams[title].fewest):  # "task force of 3 ALS"
        title, grade = _team(f"{members[0][1]} {head}", plan)
    if not (title and (team := plan.teams[title]).fewest):
        return plan.units_in(name) or _strike_team(name, plan), {}
    (kind, fewest), *_ = team.fewest.items()
    most, grades = team.units[kind], list(plan.resources[kind].grades)
    rule = {"kind": "make-up", "team": title, "resource": kind, "fewest": fewest, "most": most}
    rule |= {"grades": grades, "alike": team.alike, "typed": name}
    asked = [(count, plan.grade_of(f"{each} {kind}") or grade) for count, each in members] or [(most, grade)]
    named = {each for _, each in asked} | ({grade} - {""})
    if team.alike and len(named - {""}) > 1:
        mixing = (name for name, other in plan.teams.items() if kind in other.fewest and not other.alike)
        return [], rule | {"fault": "mixed", "mixing": next(mixing, "")}
    if not fewest <= sum(count for count, _ in asked) <= most:
        return [], rule | {"fault": "size"}
    if team.alike and named == {""} and grades:  # the highest can do the work of any
        asked = [(count, grades[0]) for count, _ in asked]
    elif team.alike and "" in named:
        return [], rule | {"fault": "grade"}
    others = [unit for unit, count in team.units.items() if unit != kind for _ in range(count)]
    return others + [f"{each} {kind}".strip() for count, each in asked for _ in range(count)], {}


def _strike_team(name: str, plan: Plan) -> list[str]:
    """One of a kind for which the plan lists no team."""
    kind, is_a_team, rest = name.casefold().rpartition(" strike team")
    units = plan.units_in(kind) if is_a_team and not rest else []
    if plan.running_cards and plan.team_named(kind):  # "forestry": what that task force is mostly made of
        units = [unit for unit, count in Counter(units).most_common(1) if count > 1]
    if not plan.own_teams or len(units) != 1 or plan.traits_of(units[0]).leads:
        return []
    return [plan.own_teams.leader, *units * plan.own_teams.strike_team]


def wanted_in(text: str, plan: Plan) -> list[tuple[int, str]]:
    """How many of what, with each task force of the asker's own mix taken apart."""
    wanted = []
    for tally, name in needs.items(text, plan.resource_names):
        count, (head, mix) = 1 if tally is None else tally, needs.mix(name, plan.resource_names)
        if plan.running_cards and plan.team_named(bare := needs.make_up(head)[0]):
            head = bare
        title, members = plan.team_named(head), [(count * (each or 1), member) for each, member in mix]
        leaders = [unit for unit in plan.units_in(head) if plan.traits_of(unit).leads]
        if not mix or (title and not plan.own_teams):  # its make-up is fixed, so only other kinds are more
            wanted.append((count, head))
            wanted += [each for each in members if plan.kind_of(each[1]) not in plan.teams[title].units]
        elif title and plan.running_cards:  # its make-up is fixed, so only other kinds are more
            own = plan.teams[title].units
            wanted += [(count, head), *(each for each in members if plan.kind_of(each[1]) not in own)]
        elif any(plan.traits_of(member).leads for _, member in members):
            wanted += members
        else:
            leaders = leaders or [plan.own_teams.leader if plan.own_teams else head]
            wanted += [(count, leader) for leader in leaders] + members
    return wanted


def teams_in(text: str, plan: Plan) -> list[str]:
    """The titles of the plan's teams that are asked for."""
    found = []
    for _, name in needs.items(text, plan.resource_names):
        head, members = needs.make_up(needs.mix(name, plan.resource_names)[0])
        found.append(_team(head, plan)[0] or (_team(f"{members[0][1]} {head}", plan)[0] if members else ""))
    return list(filter(None, found))


def spoiled_by(typed: str, resources: list[str], plan: Plan) -> Trouble:
    """The rule that a team, asked for alone in these words, would break if it came to hold `resources`."""
    asked = needs.items(typed)
    title = _team(needs.make_up(asked[0][1])[0], plan)[0] if [count for count, _ in asked] == [1] else ""
    if not (title and plan.teams[title].fewest):
        return {}
    kind = next(iter(plan.teams[title].fewest))
    grades = Counter(plan.grade_of(each) for each in resources if plan.kind_of(each) == kind)
    members = " and ".join(f"{count} {grade or kind}" for grade, count in grades.items())
    broken = units_of(f"{title} of {members}", plan)[1]
    is_still_short = broken.get("fault") == "size" and grades.total() < plan.teams[title].fewest[kind]
    return {} if is_still_short else broken


def _team(name: str, plan: Plan) -> tuple[str, str]:
    """A team's title, and the grade in its name. An "ALS strike team" is one of what can be ALS."""
    for kind, resource in plan.resources.items():
        if resource.grades and (grade := plan.grade_of(f"{kind} {name}")):
            rest = " ".join(word for word in name.split() if word.casefold() != grade.casefold())
            if title := plan.team_named(f"{kind} {rest}") or plan.team_named(rest):
                return (title, grade) if kind in plan.teams[title].units else (plan.team_named(name), "")
    return plan.team_named(name), ""
