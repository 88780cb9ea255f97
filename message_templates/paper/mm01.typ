#import "mobilization.typ": *
#show: file.with("MM01")

// Each district that asked or sent reports. A region does for several task forces, and the chair for several regions.
#let posts = mission.teams.map(team => team.posts.map(post => post + (team: team))).flatten()
#let regions = posts.filter(post => post.role == "regional coordinator").map(post => post.area).dedup()
#let must-file(post) = (
  "district coordinator": true,
  "regional coordinator": mission.teams.len() > 1,
  "mobilization chair": regions.len() > 1,
).at(post.role, default: false)
#let filers = posts.filter(must-file).dedup(key: post => (post.role, post.area)).sorted(key: post => (post.rank, post.side))
#let districts(of, side) = of.filter(post => post.role == "district coordinator" and post.side == side).map(post => post.area).dedup().join(", ")
#let nobody = (role: "", level: "", area: "", name: "", phone: "", email: "", agency: "")

#for filer in if filers == () { (nobody,) } else { filers } {
  let teams = posts.filter(post => (post.role, post.area) == (filer.role, filer.area)).map(post => post.team).dedup()
  let theirs = posts.filter(post => post.team in teams)
  let title = joined(", ", if filer.role != "" { upper(filer.role.first()) + filer.role.slice(1) }, if filer.area != "" { filer.level + " " + filer.area })
  sheet("MM01", "District and regional coordinator report", about: title)[
    #table(
      columns: (1fr, 1fr),
      field("Requesting district", strong(districts(theirs, "requesting"))),
      field("Sending district", strong(districts(theirs, "sending"))),
      field("Date of the incident", request.date),
      field("Time action began", request.time.slice(0, 5)),
      field("Name", filer.name),
      field("Phone", filer.phone),
      field("Title", title),
      field("Email", filer.email),
      wide(2, field("Organization", filer.agency)),
      wide(2, field("Incident location or designation", place-and-name)),
    )
    #table(
      columns: (1.2fr, 0.6fr, 2.6fr),
      table.header(head(colspan: 3)[Resource type and designation], head[Task force], head[On the card], head[Units sent]),
      ..for team in teams {
        let units = by-department(units-of(team))
        (under(strong(team.name), team.kind), team.due, if units == () [None: it did not go.] else { small(units.join(linebreak())) })
      },
      field("Strike team", ""),
      wide(2, field("Individual resource", by-department(singles).join("; ", default: ""))),
    )
    #prose("General report", 0pt)[
      #summary

      #lines(mission.team_events.filter(line => line.team == "" or line.team in teams.map(team => team.name)))
    ]
    #if mission.deviations != () { prose("Deviations from the running card", 0pt, lines(mission.deviations)) }
    #prose("Comments", 40pt, lines(mission.mishaps))
    #block(breakable: false)[#signature #small[Attach the team leaders' reports (MM02) and the units' logs (ICS 214).]]
  ]
}
