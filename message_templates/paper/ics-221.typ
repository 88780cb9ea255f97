#import "form.typ": *
#show: file.with("ICS 221")

#let sign-offs(title, ..units) = (
  head(title), head[Remarks], head[Name], head[Signature],
  ..units.pos().map(unit => (tick(unit), "", "", "")).flatten(),
)

#for unit in mission.units {
  sheet("ICS 221", "Demobilization check-out", about: joined(", ", unit-name(unit), unit.agency))[
    #table(
      columns: (1fr, 1.7fr, 1fr),
      wide(2, field("1. Incident name", incident)),
      field("2. Incident number", mission.number),
      field("3. Planned release date, time", ""),
      field("4. Resource or personnel released", under(strong(unit-name(unit)), unit.agency, unit.assignment)),
      field("5. Order request number", unit.order),
    )
    #table(
      columns: (1.2fr, 1.5fr, 1fr, 1fr),
      inset: (x: 5pt, y: 6pt),
      wide(4, caption[6. Sign-offs: each ticked unit signs before the resource leaves]),
      ..sign-offs("Logistics", "Supply", "Communications", "Facilities", "Ground support", "Security"),
      ..sign-offs("Finance", "Time"),
      ..sign-offs("Other", ""),
      ..sign-offs("Planning", "Documentation", "Demobilization"),
    )
    #let remarks = joined(
      linebreak(),
      ..unit.mishaps.map(line => line.when + " " + line.text),
      if unit.ending != none {
        let how = if unit.ending.kind == "reported" { "home, with no release on record, " + unit.home } else { left-how(unit) }
        upper(how.first()) + how.slice(1) + if unit.ending.who != "" { " (" + source(unit.ending) + ")" } + "."
      },
      if unit.home != "" and unit.ending.kind != "reported" { "Reported home " + unit.home + "." },
    )
    #table(columns: 1fr, table.cell(breakable: true, field("7. Remarks", remarks) + room(14pt)))
    #block(breakable: false, table(
      columns: (1fr,) * 4,
      head(colspan: 4)[8. Travel information],
      field("Room overnight", ticks("Yes", "No")), field("Estimated departure", ""),
      field("Actual release", strong(unit.released)), field("Estimated arrival", ""),
      field("Destination", ""), field("Travel method", ""),
      field("Contact while traveling", unit.crew_phone), field("Manifest, and number", ticks("Yes", "No")),
      wide(4, field("Area, agency or region notified", "")),
      head(colspan: 4)[9. Reassignment information],
      field("Reassigned", ticks("Yes", "No")), field("Incident name, number", ""), field("Location", ""), field("Order request number", ""),
    ))
    #signed("10")
  ]
}
