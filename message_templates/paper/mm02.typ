#import "mobilization.typ": *
#show: file.with("MM02")

#let gone = mission.teams.filter(team => units-of(team) != ())
#if gone == () { sheet("MM02", "Team leader report")[No task force was given orders on this mission.] }

#for team in gone {
  let units = units-of(team)
  let leader = team.leader
  sheet("MM02", "Team leader report", about: team.name)[
    #table(
      columns: (1fr,) * 4,
      field("Date of the incident", request.date),
      wide(3, field("Incident location or designation", place-and-name)),
      field("Time dispatched", team.dispatched),
      field("Time assembled", team.assembled),
      field("Time at staging", team.staged),
      field("Time of demobilization", team.released),
      wide(2, field("Leader name", if leader.by == "" { "" } else { [#room(10pt)#small[Committed by #leader.by]] })),
      wide(2, field("Phone", leader.phone)),
      wide(2, field("Leader title", leader.title)),
      wide(2, field("Email", "")),
      wide(4, field("Organization", leader.agency)),
      wide(2, field("Task force", strong(designation(team)))),
      field("Strike team", ""),
      field("Individual resource", ""),
    )
    #table(
      columns: (1.5fr, 1.1fr, 0.8fr, 1.7fr),
      table.header(head(colspan: 4)[Units assigned], head[Department], head[Resource], head[Radio designation], head[Left the mission]),
      ..for unit in units { (unit.agency, unit.resource, unit.name, small(if unit.ending != none { left-how(unit) })) },
    )
    #prose("General activity description", 20pt)[
      #summary

      #lines(team.activity)

      #small[Each unit's own activity is in its log, ICS 214.]
    ]
    #prose("Comments", 50pt, [])
    #signature
  ]
}
