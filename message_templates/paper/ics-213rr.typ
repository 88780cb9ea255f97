#import "form.typ": *
#show: file.with("ICS 213RR")
#show: sheet.with("ICS 213RR", "Resource request message")

#table(
  columns: (2fr, 1fr, 1.1fr),
  field("1. Incident name", incident), field("2. Date and time", request.when), field("3. Resource request number", mission.number),
)

#table(
  columns: (auto, 1fr, auto, 2.1fr, 60pt, 60pt, 42pt),
  table.header(
    head(colspan: 7)[4. Order],
    head[Qty], head[Kind], head[Type], head[Description], head[Arrival requested], head[Arrival estimated], head[Cost],
  ),
  ..for position in mission.positions {
    let unit = holder(position)
    let ordered = joined(" ", "Order", position.order + ", requested", position.requested)
    ("1", under(position.resource, position.assignment), position.type, under(filled-by(position), ordered), position.report_at, if unit != none { unit.eta }, "")
  },
)

#let suppliers = mission.positions.map(holder).filter(unit => unit != none).dedup(key: unit => unit.agency)
#table(
  columns: (1fr,) * 6,
  table.header(head(colspan: 6)[Requester]),
  wide(6, field("5. Delivery or reporting location", under(given("staging"), joined(
    "; ", ..(("Staging officer: ", "officer"), ("Radio ID: ", "radio_id"), ("Channel: ", "channel")).map(((label, name)) => if given(name) != "" { label + given(name) }),
  )))),
  wide(6, field("6. Suitable substitutes or suggested sources", if mission.box != "" { "Run card for Box " + mission.box } else { "" })),
  wide(2, field("7. Requested by (name, position)", under(request.chief, mission.requester))),
  wide(2, field("8. Priority", ticks("Urgent", "Routine", "Low"))),
  wide(2, field("9. Section chief approval", "")),
)
#table(
  columns: (1fr,) * 6,
  table.header(head(colspan: 6)[Logistics]),
  table.cell(colspan: 2, breakable: true, field("10. Logistics order number", "")),
  table.cell(colspan: 4, breakable: true, field("11, 12. Supplier, point of contact and phone", joined(
    linebreak(), ..suppliers.map(unit => unit.agency + small(": " + joined(", ", unit.answered_by, unit.answered_from))),
  ))),
  wide(6, field("13. Notes", joined(linebreak(), if given("task") != "" { "Mission: " + given("task") }, request.remarks))),
  wide(3, field("14. Approval signature of logistics representative", "")),
  wide(1, field("15. Date, time", "")),
  wide(2, field("16. Order placed by", request.who)),
)
#block(breakable: false, table(
  columns: (1fr,) * 6,
  head(colspan: 6)[Finance],
  wide(6, field("17. Reply or comments from Finance", "")),
  wide(4, field("18. Finance Section signature", "")),
  wide(2, field("19. Date and time", "")),
))
