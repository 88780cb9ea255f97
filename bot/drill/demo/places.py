"""Where a phone of the demo can be, when it shares its location."""

from bot.directory.model import Directory


def places_to_share(directory: Directory) -> dict[str, tuple[float, float]]:
    """In each box area and on its edge, and then at each department's station."""
    places = {}
    for area in directory.box_areas:
        name = f"box {area.box} of {directory.name_of(area.requester)}"
        places[f"Inside {name}"] = directory.box_map.inside(area)
        places[f"On the edge of {name}"] = area.polygons[0][0][1][::-1]
    return places | {f"At {a.name}": a.location for a in directory.of_kind("department") if a.location}
