// What Tennessee's two forms share.
#import "form.typ": *

#let blank(columns, label) = wide(columns, field(label, ""))
#let band(title) = head(colspan: 6, title)

// TEMA's number once it has come, and the one that the units were first given.
#let incident-number = under(strong(given("tema")), "Runcard mission " + mission.number)

#let incident-rows = (
  wide(2, field("Incident name", given("name"))), wide(4, field("Type of incident", incident)),
  wide(4, field("Staging manager or point of contact", given("officer"))),
  wide(2, field("Radio", joined(", ", given("radio_id"), given("channel")))),
  wide(4, field("Staging address", given("staging"))), blank(2, "Latitude and longitude"),
  blank(2, "City"), blank(2, "County"), blank(2, "ZIP"),
)

// Paper gets passed around, so the code word is never printed.
#let code-word(columns) = wide(columns, field("Staging code word", small[Not printed. Write it in if this copy stays with you.] + room(12pt)))

#let modes = (
  scramble: ("Scramble", "En route within 30 min", "On site up to 24 h"),
  standard: ("Standard (planned)", "En route within 3 h", "On site 24 to 72 h"),
  extended: ("Extended", "En route within 24 h", "On site up to 14 days"),
  stand-by: ("Stand-by", "Committed, not moved"),
)
#let mode-row = wide(6, grid(
  columns: (1fr,) * modes.len(),
  ..modes.pairs().map(((name, words)) => under(tick(words.first(), on: name == mission.deployment.mode), ..words.slice(1))),
))
