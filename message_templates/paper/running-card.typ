// One running card: its task forces in order. Its facts arrive as JSON strings, which Typst sets as they are.
#import "look.typ": *
#import "phones.typ": *
#let card = json(bytes(sys.inputs.card))

#set document(title: card.title)
#show: look
#set page(
  paper: "us-letter",
  margin: (x: 0.5in, top: 0.45in, bottom: 0.6in),
  footer: context text(size: 8pt)[
    #card.title #h(1fr) Printed #card.printed. Print again when the directory changes.
    #h(1em) Page #counter(page).display("1 of 1", both: true)
  ],
)
#let due(number) = str(number) + ("1": "st", "2": "nd", "3": "rd").at(str(number), default: "th") + " due"

#masthead([Running card · #card.plan], card.kind, upper(card.where))

#table(
  columns: (1fr,) * 3,
  table.cell(colspan: 2, field("Covers", card.covers.join(", "))),
  field("Activation", if card.modes == () [Any] else { card.modes.join(", ") + " only" }),
  table.cell(colspan: 2, field("Local mutual aid: call these first", card.local_aid.join(", "))),
  field("Last reviewed", card.reviewed),
  table.cell(colspan: 3, field("Control center", if card.dispatch == none { "" } else { party(card.dispatch) })),
)

#table(
  columns: (auto, 1fr, 1.2fr, 1fr),
  table.header(head[Order], head[Task force], head[Sending control center], head[Time asked, answer]),
  ..for (number, force) in card.forces.enumerate(start: 1) {
    (strong(due(number)), strong(force.name), if force.dispatch != none { party(force.dispatch) }, [])
  },
)

#block(width: 100%, stroke: 1.2pt, inset: 5pt)[
  A task force that cannot be completed gives way to the next.
  #if card.goes_short != () [Only the first due may go short, and only when the activation is #card.goes_short.join(" or ").]
  Each alternate unit fills one position at most.
]

#table(
  columns: (1fr,) * 3,
  table.header(head(colspan: 3)[Notify]),
  ..card.notify.map(post => field(post.role + if post.area != "" { ", " + post.area }, phones(post.phones))),
)

#for (number, force) in card.forces.enumerate(start: 1) {
  block(breakable: force.members.len() > 25, above: 12pt, table(
    columns: (1.15fr, 1.25fr, 1.7fr, 0.7fr),
    table.header(
      table.cell(colspan: 4, fill: black, text(fill: white, strong(due(number) + ": " + force.name))),
      head[Resource], head[Department], head[Phone], head[Unit, time],
    ),
    ..for member in force.members {
      let about = (member.apparatus, if member.is_optional [optional]).filter(part => part not in ("", none))
      (
        [#if member.is_alternate { emph[Alternate #member.resource] } else { strong(member.resource) } #text(size: 8pt, about.join(", "))],
        warned(member),
        phones(member.phones),
        [],
      )
    },
  ))
}
