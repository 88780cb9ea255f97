#import "form.typ": *
#show: file.with("After-action report")
#show: sheet.with("Draft", "After-action report", about: "After-action report")

#let outcome = mission.outcome
#let figure(name, value) = field(name, if value != "" { text(size: 14pt, weight: "bold", value) } else { "" })
#let count(..states) = mission.positions.filter(position => position.state in states.pos()).len()
#table(
  columns: (1fr,) * 4,
  wide(2, field("Incident", incident)), field("Mission number", mission.number), field("Authorized by", request.chief),
  field("Requested", request.when),
  field(if outcome.ending == "called_off" { "Called off" } else { "Closed" }, outcome.ended),
  field("Duration", outcome.lasted), field("Report due", outcome.review_by),
  figure("Positions filled", [#count("held") of #count("held", "unfilled", "open")]),
  figure("Time to first yes", outcome.to_first_yes), figure("Time to fill", outcome.to_fill),
  figure("To first unit at staging", outcome.to_first_staged),
)
#small[Lengths of time are hours:minutes:seconds. These run from the request; the time to fill ends when every position first had a unit.]

#set text(size: 9pt)
#section[Response times by agency]
#table(
  columns: (1.6fr, 1.1fr, 76pt, 0.9fr, 48pt, 48pt, 48pt),
  align: (x, y) => if x > 3 { right } else { left },
  table.header(head[Agency], head[Asked for], head[Paged], head[Answer], head[To answer], head[To en route], head[To staging]),
  ..for page in mission.pages {
    (page.agency, page.resources, page.paged, answer-to(page), page.to_answer, page.to_enroute, page.to_staged)
  },
)
#small[From the agency's page to its first answer, and to the report of its first unit.]

#if mission.units != () {
  section[Units]
  table(
    columns: (1fr, 44pt) + (58pt,) * 5 + (48pt,),
    table.header(head[Unit], head[To fill], head[Committed], head[En route], head[At staging], head[Released], head[Home], head[Time out]),
    inset: (x: 3.5pt, y: 3.5pt),
    ..for unit in mission.units {
      let left = if unit.ending != none and unit.ending.kind in ("gave_back", "called_off") { emph(left-how(unit)) } else { "" }
      let to-fill = if unit.gave_back == "" { mission.positions.find(position => position.order == unit.order).to_fill }
      (under(strong(unit-name(unit)), unit.agency, unit.assignment, left), to-fill, unit.committed, unit.enroute, unit.staged, unit.released, unit.home, unit.time_out)
    },
  )
  small[To fill is from the request for the position to this unit's yes. Time out is from en route to home.]
}

#for (title, lines) in (("Injuries and damage", mission.mishaps), ("Delays and shortfalls", mission.troubles)) {
  section(title)
  if lines == () [None in the log.] else { log-table(lines, "What happened") }
}

#section[To be completed by those who were there]
#table(
  columns: 1fr,
  ..("Summary of operations", "What went well", "What should change", "Actions: what, who, by when").map(name => caption(name) + room(110pt)),
)
#signed("")
