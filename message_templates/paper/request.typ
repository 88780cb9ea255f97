#import "form.typ": *
#show: file.with("Request and timeline")
#show: sheet.with("Request", "Mutual aid request and timeline")

#let detail(columns, label, name) = wide(columns, field(label, under(
  given(name),
  if request.first_given.at(name, default: "") != "" { "First given as: " + request.first_given.at(name) } else { "" },
)))
#let outcome = mission.outcome

#table(
  columns: (1fr,) * 6,
  wide(2, field("Requesting agency", under(strong(mission.requester), mission.area))),
  wide(2, field("Authorized by", request.chief)),
  wide(2, field("Received", under(request.when, joined(", ", source(request), request.phone)))),
  detail(2, "Incident", "incident"), detail(2, "Location", "location"), detail(2, "Staging", "staging"),
  detail(6, "Mission", "task"),
  detail(2, "Staging officer", "officer"), detail(2, "Radio ID", "radio_id"), detail(2, "Radio channel", "channel"),
  ..if mission.deployment.mode != "" or request.extras != () {
    let cells = (wide(2, field("Deployment", joined(", ", mission.deployment.title, mission.deployment.mode))),)
    cells += request.extras.map(extra => detail(2, extra.title, extra.name))
    cells + (wide(2, []),) * calc.rem(3 - calc.rem(cells.len(), 3), 3)
  },
  wide(2, field("Mission number, run card", under(strong(mission.number), if mission.box != "" { joined(", ", "Box " + mission.box, mission.team) } else { "" }))),
  wide(2, field("Remarks", request.remarks)),
  wide(2, field("Status", (closed: "Closed ", called_off: "Called off ").at(outcome.ending, default: "Not closed") + outcome.ended)),
)

#section[Positions]
#table(
  columns: (auto, 1fr, 82pt, 1.7fr, 82pt),
  table.header(head[Order no.], head[Resource], head[Requested], head[Filled by], head[Committed]),
  ..for position in mission.positions {
    let unit = holder(position)
    (position.order, under(position.resource, position.assignment), position.requested, filled-by(position), if unit != none { if unit.moved != "" { unit.moved } else { unit.committed } })
  },
)

#section[Timeline]
#set text(size: 9pt)
#let milestones = ("opened", "committed", "filled", "short", "unfilled", "gave_back", "added", "called_off", "closed")
#table(
  columns: (auto, 1fr, 150pt),
  inset: (x: 5pt, y: 3pt),
  table.header(head[Time], head[What happened], head[Who, and how]),
  ..for (index, line) in mission.timeline.enumerate() {
    if index == 0 or line.date != mission.timeline.at(index - 1).date {
      (table.header(level: 2, table.cell(colspan: 3, fill: luma(246), strong(line.date))),)
    }
    let what = if line.kind in milestones { strong(line.text) } else { line.text }
    (line.time, under(what, ..line.receipts), small(source(line)))
  },
)
