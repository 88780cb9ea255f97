#import "deployment.typ": *
#show: file.with("Mission book")

#sheet("Book", "Mission book")[
  #incident-heading
  #section[In this book]
  The activation order, the roster with cell numbers, the windshield markings, and an ICS 214 and 221 for each unit.
  Copy the 214 for each operational period. Emergency contacts are not here: the coordinators below hold them.
  #section[Coordinators]
  #table(
    columns: (1fr, 100pt),
    table.header(head[Who], head[Phone]),
    ..ordered.map(agency => agency.order.coordinators).sum(default: ()).dedup().flatten(),
  )
  #if papers.bring != () {
    section[Add before you leave]
    for item in papers.bring { block(tick(item)) }
  }
  #if papers.conduct != () {
    section[Conduct]
    list(spacing: 6pt, ..papers.conduct)
  }
]
#activation-order()
#sheet("Book", "Roster and cell numbers", roster-table(filers) + some-withheld)
#sheet("Book", "Windshield markings")[
  Write each at the very top of its vehicle's windshield.
  #table(
    columns: 1fr,
    inset: 9pt,
    ..moving.map(((agency, unit)) => [#caption(unit-name(unit) + ", " + agency.name) \ #text(size: 28pt, weight: "bold", unit.marking)]),
  )
]
#for (agency, unit) in moving {
  sheet("ICS 214", "Activity log", about: unit-name(unit) + ", " + agency.name)[
    #table(
      columns: (1fr,) * 6,
      wide(3, field("1. Incident name", under(incident, "Mission " + papers.number))),
      wide(3, field("2. Operational period: from, to", "")),
      wide(2, field("3. Name", strong(unit-name(unit)))),
      wide(2, field("4. ICS position", "")),
      wide(2, field("5. Home agency and unit", joined(", ", agency.name, unit.name))),
    )
    #crew-table(unit.crew, agency.name)
    #log-table((), "Notable activities", above: [7. Activity log], blanks: 24 - calc.clamp(unit.crew.len(), 4, 12))
    #signed("8")
  ]
}
#include "ics-221.typ"
