// What the forms before and with a deployment share.
#import "form.typ": *

#let papers = mission.papers
#let mission-number = under(strong(papers.number), if papers.number != mission.number { "Runcard " + mission.number } else { "" })
#let deployment-type = joined(", ", mission.deployment.title, mission.deployment.mode)
#let not-in = strong[Not yet given]
#let filers = papers.agencies.filter(agency => not agency.is_withheld)
#let some-withheld = if filers != papers.agencies { small[Other agencies' papers are for them, their coordinators and the desk.] }
#let ordered = papers.agencies.filter(agency => agency.order != none)
#let moving = ordered.map(agency => agency.units.filter(unit => unit.is_ordered and unit.gave_back == "").map(unit => (agency, unit))).sum(default: ())
#let lines(said) = said.map(line => line.text + small(" (" + joined(", ", line.who, line.when) + ")")).join(linebreak(), default: "")
#let official = block(breakable: false, table(
  columns: (1.5fr, 1.5fr, 1fr),
  ..("Authorized official's name", "Signature", "Date").map(name => caption(name) + room(18pt)),
))
#let incident-heading = table(
  columns: (2fr, 1fr),
  field("Incident", incident), field("Mission number", mission-number),
)

#let activation-order() = sheet("Orders", "Activation order")[
  #let first = ordered.map(agency => agency.order).sorted(key: order => order.issued).at(0, default: (issued: "", until: "", contact: ""))
  #let or-later(value) = if value == "" { strong[To follow] } else { value }
  #table(
    columns: (1fr,) * 6,
    wide(2, field("1. Mission number", mission-number)),
    wide(2, field("Requesting party", under(mission.requester, mission.area))),
    wide(2, field("First issued", first.issued)),
    wide(4, field("2. Incident type and location", incident)),
    wide(2, field("USNG 1 km grid", strong(or-later(papers.grid)))),
    wide(3, field("3. Staging area manager, or responsible party", joined(
      linebreak(), joined(", radio ", given("officer"), given("radio_id")), if first.contact != "" { "Requester: " + first.contact },
    ))),
    wide(3, field("4. Staging area", or-later(given("staging")))),
    table.cell(colspan: 6, breakable: true, field("5. Mission and special instructions", joined(
      linebreak(),
      or-later(given("task")), request.remarks, mission.deployment.orders_note,
      if given("channel") != "" { "Radio channel: " + given("channel") },
      ..request.extras.filter(extra => extra.value not in (papers.number, papers.duration)).map(extra => upper(extra.title.first()) + extra.title.slice(1) + ": " + extra.value),
    ))),
    wide(2, field("6. Estimated duration", if papers.duration != "" { papers.duration } else { "Until released, at most until " + first.until })),
    wide(2, field("7. Report date and time", if papers.report_at != "" { papers.report_at } else [On arrival. Leave by the time beside each unit.])),
    wide(2, field("8. Type of deployment", deployment-type)),
  )
  #table(
    columns: (1.2fr, 1.6fr, 78pt, 1.5fr),
    table.header(head(colspan: 4)[9. Resources authorized to deploy], head[Unit], head[Agency], head(if papers.report_at == "" [Leave by] else [Report at]), head[Windshield marking]),
    ..for (agency, unit) in moving {
      (unit-name(unit), under(agency.name, joined(", ", agency.id, agency.order.area)), if papers.report_at == "" { unit.leave_by } else { papers.report_at }, strong(unit.marking))
    },
  )
  #table(columns: 1fr, table.cell(breakable: true, field("Authority", lines(papers.approvals + papers.excuses))))
]

#let roster-table(agencies) = table(
  columns: (1.3fr, 1.2fr, 0.7fr, 1.5fr, 78pt, 50pt, 50pt),
  table.header(head[Agency and ID], head[Unit], head[Position], head[Name], head[Cell], head[Deployed], head[Home]),
  ..for agency in agencies {
    for unit in agency.units {
      let crew = if unit.crew == () { ((role: "", name: not-in, cell: ""),) } else { unit.crew }
      for (index, member) in crew.enumerate() {
        let once(value) = table.cell(stroke: if index > 0 { (top: none) } else { (:) } + if index + 1 < crew.len() { (bottom: none) } else { (:) }, if index == 0 { value })
        let gone = if unit.gave_back != "" { small("Gave back " + unit.gave_back) }
        (once(small(agency.name + " (" + agency.id + ")")), once(under(unit-name(unit), unit.phone)), member.role, member.name, member.cell, once(small(unit.left)), once(joined(" ", small(unit.home), gone)))
      }
    }
  },
)
