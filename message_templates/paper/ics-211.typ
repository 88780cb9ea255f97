#import "form.typ": *
#show: file.with("ICS 211")
#show: sheet.with("ICS 211", "Incident check-in list", flipped: true)

// Staging may move. Each unit checked in where it then was, and those still to come will where it is now.
#let places = mission.units.filter(unit => unit.is_for_staging and (unit.staged != "" or unit.ending == none)).sorted(key: unit => (unit.staged == "", unit.staged)).map(unit => {
  if unit.staged != "" { unit.staging } else { given("staging") }
}).filter(place => place != "").dedup()
#let places = if places == () and mission.units.all(unit => unit.staged == "") { (given("staging"),) } else { places }
#let is-mixed = places.len() > 1 or mission.units.any(unit => unit.staged != "" and (unit.staging,) != places)

#table(
  columns: (2fr, 1fr, 3fr, 1.1fr),
  field("1. Incident name", incident),
  field("2. Incident number", mission.number),
  field("3. Check-in location", joined(
    linebreak(),
    [#tick("Base") #h(5pt) #tick("Staging area", on: given("staging") != "") #h(5pt) #ticks("Command post", "Helibase", "Other")],
    places.join("; then ", default: ""),
  )),
  field("4. Start date and time", request.when),
  ..if given("task") != "" { (wide(4, field("Mission", given("task"))),) },
)

// A unit that left the mission before it arrived never checked in.
#let (listed, absent) = (true, false).map(side => mission.units.filter(unit => (unit.staged != "" or unit.ending == none) == side))
#{
  set text(size: 9pt)
  let label(body) = table.cell(fill: shade, text(size: 7.5pt, weight: "bold", body))
  table(
    columns: (1.55fr, 52pt, if is-mixed { 74pt } else { 50pt }, 0.8fr, 35pt, 1.2fr, 1.45fr, 54pt, 36pt, 0.8fr, 55pt, 46pt),
    inset: (x: 3.5pt, y: 4pt),
    table.header(..(
      "5. Resource: kind, type, identifier, team", "6. Order request no.", "7. Check-in date, time", "8. Leader's name",
      "9. Total persons", "10. Incident contact", "11. Home unit or agency", "12. Departure point, date, time",
      "13. Travel method", "14. Incident assignment", "15. Other qualifications", "16. Sent to Resources Unit",
    ).map(label)),
    ..for unit in listed {
      let contact = if unit.crew_phone != "" { under(unit.crew_phone, "Crew") } else if unit.answered_from != "" {
        under(unit.answered_from, unit.answered_by)
      }
      (under(strong(unit-name(unit)), unit.team), unit.order, under(unit.staged, if is-mixed { unit.staging } else { "" }), "", "", contact, unit.agency, unit.enroute, "", unit.assignment, "", "")
    },
    ..(room(14pt),) * 12 * calc.max(1, 6 - listed.len()),
  )
}
#if absent != () {
  small[*No check-in on record:* #absent.map(unit => joined(", ", unit-name(unit), unit.agency) + " (" + left-how(unit) + ")").join("; ").]
}
#signed("17")
