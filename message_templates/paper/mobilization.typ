// What forms MM01 and MM02 share.
#import "form.typ": *

#let place-and-name = under(if given("location") != "" { given("location") } else { given("staging") }, given("incident"), "Mission " + mission.number)
#let units-of(team) = mission.units.filter(unit => unit.order in team.orders and unit.ordered != "")
#let by-department(units) = units.map(unit => unit.agency).dedup().map(agency => {
  let names = units.filter(unit => unit.agency == agency).map(unit-name)
  let count(name) = names.filter(other => other == name).len()
  agency + ": " + names.dedup().map(name => if count(name) > 1 { str(count(name)) + " x " } + name).join(", ")
})
#let designation(team) = team.name + " (" + team.kind + ")"
#let singles = mission.units.filter(unit => mission.teams.all(team => unit.order not in team.orders))
#let lines(entries) = entries.map(line => [#line.when #h(4pt) #line.text]).join(linebreak())
#let summary = [
  #request.chief of #mission.requester asked for aid at #request.when for #incident\.
  Activation: #joined(", ", mission.deployment.title, mission.deployment.mode).
  #if given("staging") != "" [Reporting location: #given("staging").]
  #for extra in request.extras [#upper(extra.title.first())#extra.title.slice(extra.title.first().len()): #extra.value. ]
]
#let prose(title, height, body) = table(columns: 1fr, table.cell(breakable: true)[#caption(title) \ #body #room(height)])
#let signature = table(columns: (2.5fr, 1fr), ..("Signed", "Date").map(name => caption(name) + room(18pt)))
