// One run card. Its facts arrive as JSON strings, which Typst sets as they are.
#import "look.typ": *
#import "phones.typ": *
#let card = json(bytes(sys.inputs.card))

#show: card-page.with("Box " + card.box + ", " + card.requester.name, card.printed)

#masthead([Run card · #card.plan], card.requester.name, [BOX #card.box])

#table(
  columns: (1fr, 1fr, 1fr, 1fr, 0.6fr, 1.4fr, 1fr, 1fr),
  table.cell(colspan: 2, field("Response resource type", strong((card.incident + " " + card.team).trim()))),
  field("Team ID", card.team_id),
  field("Resource ID", card.resource_id),
  field("Region", card.region),
  field("Response " + card.area_word + "(s)", card.response_areas),
  field("Effective", card.effective),
  field("Last reviewed", card.reviewed),
  table.cell(colspan: 4, field("Response area, location or building", card.covers)),
  table.cell(colspan: 2, field("Authorized name", card.authorized_by)),
  table.cell(colspan: 2, field("Authorized signature", card.signature)),
  table.cell(colspan: 2, field("Requesting chief", phones(card.requester.phones))),
  table.cell(colspan: 3, field("Regional dispatch", if card.dispatch == none { "" } else { party(card.dispatch) })),
  table.cell(colspan: 3, field("Default staging", strong(card.staging))),
)

#if card.local_aid != () {
  table(
    columns: (1fr, 4fr, 3fr),
    table.header(head(card.area_word), head[Local mutual aid: call these first], head[Details]),
    ..card.local_aid.flatten(),
  )
}

// A position with more than two alternates continues on a line below.
#let rungs = calc.clamp(calc.max(..card.positions.map(position => position.senders.len())), 2, 3)
#let levels = card.positions.map(position => position.level).dedup().sorted()
#let rows(number, position) = {
  let lines = position.senders.enumerate().chunks(rungs)
  for (index, line) in lines.enumerate() {
    if index == 0 { (table.cell(rowspan: lines.len(), str(number)), table.cell(rowspan: lines.len(), [#strong(position.resource) #position.destination])) }
    line.map(((rung, who)) => [#if index > 0 [#caption[Alternate #rung] \ ]#party(who)])
    ([],) * (rungs - line.len())
    if index == 0 {
      let centers = position.centers.map(party).join(linebreak())
      (table.cell(rowspan: lines.len(), text(size: 9pt, centers)), table.cell(rowspan: lines.len())[])
    }
  }
}

#table(
  columns: (auto, 0.55fr) + (1fr,) * rungs + (0.9fr, 0.4fr),
  table.header(
    head[], head[Resource], head[Primary],
    ..range(1, rungs).map(n => head[Alternate #n]),
    head[#card.area_word dispatch], head[Unit, time],
  ),
  ..for level in levels {
    if levels.len() > 1 { (table.header(level: 2, head(colspan: rungs + 4)[#card.positions.find(each => each.level == level).level_name]),) }
    for (number, position) in card.positions.enumerate(start: 1) {
      if position.level == level { rows(number, position) }
    }
  },
)

#if card.instructions != "" {
  block(width: 100%, stroke: 1.2pt, inset: 5pt, field("Special instructions", card.instructions))
}

#if card.notes != () {
  block(width: 100%, stroke: 1.2pt, inset: 5pt, field("Notes for dispatch", card.notes.join(linebreak())))
}

#notify(card.notify)
