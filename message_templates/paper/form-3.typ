#import "deployment.typ": *
#show: file.with("Emergency contacts")
#show: sheet.with("Form 3", "Responder emergency contacts", about: "For coordinators only")

#let contacts = mission.contacts
#strong(if contacts.erased != "" [The contacts were erased on #contacts.erased.] else [For coordinators only. Destroy this copy when everyone is home.])
#incident-heading
#table(
  columns: (1.4fr, 1fr, 1.4fr, 0.9fr, 78pt, 78pt),
  table.header(
    head(colspan: 2)[Responder], head(colspan: 4)[Emergency contact],
    head[Name], head[Agency ID, unit], head[Name], head[Relationship], head[Phone 1], head[Phone 2],
  ),
  ..for row in contacts.rows {
    let name = if row.name != "" { row.name } else if contacts.erased != "" [Erased] else { not-in }
    let doubt = if row.given_for != "" { strong("CHECK: given for " + row.given_for) } else { "" }
    (row.member, row.agency + ", " + row.unit, under(name, doubt), row.relationship, row.phone, row.phone2)
  },
  ..for agency in filers {
    for unit in agency.units.filter(unit => unit.crew == ()) { (strong[No roster], agency.id + ", " + unit-name(unit), wide(4, [])) }
  },
)
#some-withheld
