#import "tn-form.typ": *
#show: file.with("Documentation of resources contacted and deployed")
#show: sheet.with("Deployed", "Resources contacted and deployed")

#table(
  columns: (1fr,) * 6,
  wide(3, field("Incident number (TEMA)", incident-number)), code-word(3),
  ..incident-rows,
  band[Response mode],
  mode-row,
)

#set text(size: 9pt)
#section[Contacted]
#table(
  columns: (1.4fr, 1.4fr, 76pt, 1fr),
  table.header(head[Department], head[Asked for], head[Contacted], head[Answer]),
  ..for page in mission.pages { (page.agency, page.resources, page.paged, answer-to(page)) },
  ..blank-rows(2, 4),
)

#section[Deployed]
#table(
  columns: (1.2fr, 1fr) + (56pt,) * 5,
  inset: (x: 3.5pt, y: 3.5pt),
  table.header(head[Unit], head[Contact], head[Ordered], head[En route], head[At staging], head[Released], head[Home]),
  ..for unit in mission.units {
    let left = if unit.ending != none and unit.ending.kind in ("gave_back", "called_off") { emph(left-how(unit)) } else { "" }
    (
      under(strong(unit-name(unit)), unit.agency, unit.assignment, left),
      under(unit.answered_by, unit.answered_from, unit.crew_phone),
      if unit.ordered == "" { emph[No orders] } else { unit.ordered },
      unit.enroute, unit.staged, unit.released, unit.home,
    )
  },
  ..blank-rows(2, 7),
)
#signed("")
