// One card as a grid: levels down, kinds across. Its facts arrive as JSON strings, which Typst sets as they are.
#import "look.typ": *
#import "phones.typ": *
#let card = json(bytes(sys.inputs.card))

#show: card-page.with("Box " + card.box + ", " + card.requester.name, card.printed)

#masthead([Box card · #card.plan], card.requester.name, [BOX #card.box])

#table(
  columns: (1.3fr, 2fr, 0.7fr, 0.9fr, 0.9fr, 1.3fr),
  field("Box alarm type", strong(card.incident)),
  field("Location or area", strong(card.covers)),
  field("Division", card.division),
  field("Effective", card.effective),
  field("Last reviewed", card.reviewed),
  field("Authorized", (card.authorized_by + " " + card.signature).trim()),
  field("Requesting chief", phones(card.requester.phones)),
  table.cell(colspan: 2, field("Dispatch", if card.dispatch == none { "" } else { party(card.dispatch) })),
  table.cell(colspan: 3, field("Default staging", strong(card.staging))),
)

#let entry(each) = if each.is_note { emph(each.text) } else { each.text }
#let level(each) = (
  table.cell(fill: luma(240))[#strong(each.name)#if each.is_own [ \ #caption[Own: not paged]]],
  ..each.cells.map(cell => text(size: 9pt, [#cell.map(entry).join(linebreak())])),
)
#table(
  columns: (auto,) + (1fr,) * card.grid.columns.len(),
  table.header(head[Alarm level], ..card.grid.columns.map(head)),
  ..card.grid.levels.map(level).flatten(),
)

#let words = card.grid.notes + (card.instructions,).filter(each => each != "")
#if words != () {
  block(width: 100%, stroke: 1.2pt, inset: 5pt, field("Information", words.join(linebreak())))
}

#table(
  columns: (1fr,) * 4,
  table.header(head(colspan: 4)[Departments]),
  ..card.departments.map(party),
)

#notify(card.notify)
