"""For the tests of grid cards."""


def due(rows):
    return [
        f"{row.level} {row.resource} {row.agencies[0]} {row.destination}".removesuffix(" staging")
        for row in rows
    ]


def one_cell(heading, text):
    return [["Department: Osceola", "Box: 7"], ["Alarm", heading, "Tenders"], ["Box", text, "Apopka"]]
