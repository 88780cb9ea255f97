#import "deployment.typ": *
#show: file.with("Response to assistance request")

#for agency in filers {
  sheet("RTAR", "Response to assistance request", about: agency.name)[
    #let dollars(name) = if agency.estimate == none or agency.estimate.at(name) == "" { not-in } else {
      under(strong("$" + agency.estimate.at(name)), if name in agency.estimate.doubted { "CHECK: unusual, and not confirmed by the agency" } else { "" })
    }
    #table(
      columns: (1fr,) * 6,
      head(colspan: 6)[Assisting party],
      wide(2, field("Agency and ID", under(strong(agency.name), agency.id))),
      wide(2, field("Contact", under(agency.contact, agency.phone))),
      wide(2, field("Mission number", mission-number)),
      wide(4, field("In answer to", under(mission.requester, incident))),
      wide(2, field("Date of request", request.when)),
      head(colspan: 6)[Estimated costs],
      wide(2, field("Total by the hour", dollars("hourly"))),
      wide(2, field("Transport, there and back", dollars("transport"))),
      wide(2, field("Given by", if agency.estimate != none { under(agency.estimate.who, agency.estimate.when) } else { "" })),
    )
    #table(
      columns: (1.5fr, auto, 1fr, 1fr, 1fr),
      table.header(head[Resource], head[Crew], head[Available from], head[Estimated arrival], head[In the estimate]),
      ..for unit in agency.units {
        (
          under(unit-name(unit), if unit.gave_back != "" { "Gave back " + unit.gave_back } else { "" }),
          if unit.crew != () { str(unit.crew.len()) }, unit.committed, unit.eta, if unit.is_estimated [Yes] else [No],
        )
      },
    )
    #official
  ]
}
