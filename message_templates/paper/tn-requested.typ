#import "tn-form.typ": *
#show: file.with("Documentation of requested resources")
#show: sheet.with("Requested", "Documentation of requested resources")

#let exhausted = given("local_aid") == "exhausted"

#table(
  columns: (1fr,) * 6,
  wide(2, field("Incident number (TEMA)", incident-number)),
  wide(2, field("Call date and time", request.when)),
  wide(2, field("Activation", mission.deployment.title)),
  band[Caller],
  wide(2, field("Name", request.who)), wide(2, field("Call-back number", request.phone)), blank(2, "Alternate or fax"),
  blank(2, "Title or position"), blank(2, "Agency FDID"), blank(2, "Email"),
  band[Mutual aid],
  wide(6, field("All local mutual aid exhausted", joined(
    h(14pt),
    tick("Yes", on: exhausted),
    tick("No", on: given("local_aid") not in ("", "exhausted")),
    tick("Not required: specialized team or equipment", on: not exhausted),
  ))),
  wide(2, field("Requesting official", request.chief)),
  wide(2, field("Jurisdictional agency", mission.requester)),
  wide(2, field("County", mission.area)),
  band[Incident],
  ..incident-rows,
  wide(6, field("Mission", under(given("task"), request.remarks))),
  band[Dispatch mode (one to a request)],
  mode-row,
  wide(3, field("Date and time of arrival on scene", mission.papers.report_at)),
  code-word(3),
)

#section[Requested resources]
#table(
  columns: (1.2fr, 62pt, 44pt, 1.6fr),
  align: (x, y) => if x in (1, 2) { right } else { left },
  table.header(head[Resource], head[Requested], head[Filled], head[From]),
  ..for name in mission.positions.map(position => position.resource).dedup() {
    let wanted = mission.positions.filter(position => position.resource == name)
    let from = wanted.map(position => if holder(position) == none { filled-by(position) } else { holder(position).agency })
    (name, str(wanted.len()), str(wanted.filter(position => holder(position) != none).len()), from.dedup().join(", "))
  },
  ..blank-rows(2, 4),
)
#signed("")
