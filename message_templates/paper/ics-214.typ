#import "form.typ": *
#show: file.with("ICS 214")

#for unit in mission.units {
  for period in unit.periods {
    let about = joined(", ", unit-name(unit), unit.agency, "period " + str(period.number))
    sheet("ICS 214", "Activity log", about: about)[
      #table(
        columns: (1fr,) * 6,
        wide(3, field("1. Incident name", under(incident, "Mission " + mission.number + ", order " + unit.order))),
        wide(3, field("2. Operational period " + str(period.number), [From #period.from to #period.to])),
        wide(2, field("3. Name", under(strong(unit-name(unit)), unit.assignment))),
        wide(2, field("4. ICS position", "")),
        wide(2, field("5. Home agency and unit", joined(", ", unit.agency, unit.name))),
      )
      #crew-table(unit.crew, unit.agency)
      #log-table(period.lines, "Notable activities", above: [7. Activity log], blanks: calc.max(2, 20 - period.lines.len()))
      #signed("8")
    ]
  }
}
