// What a mission's forms share. Its facts arrive as JSON strings, which Typst sets as they are.
#import "look.typ": *

#let mission = json(bytes(sys.inputs.mission))
#let request = mission.request
#let given(name) = request.fields.at(name, default: "")
#let joined(separator, ..parts) = parts.pos().filter(part => part not in ("", none)).join(separator, default: "")
#let incident = joined(", ", given("incident"), given("location"))
#let unit-name(unit) = joined(" ", unit.resource, unit.at("mark", default: unit.name))

#let small(body) = text(size: 8pt, body)
#let under(first, ..rest) = joined(linebreak(), first, ..rest.pos().filter(part => part != "").map(small))
#let wide(columns, body) = table.cell(colspan: columns, body)
#let room(height) = block(height: height, spacing: 0pt)
#let tick(label, on: false) = box[#box(stroke: 0.6pt, width: 7pt, height: 7pt, if on { place(center + horizon, text(size: 10pt)[*×*]) }) #label]
#let ticks(..labels) = labels.pos().map(tick).join(h(8pt))
#let section(title) = block(sticky: true, above: 12pt, below: 5pt, text(size: 11.5pt, weight: "bold", title))
#let blank-rows(count, columns) = (hide[0],) * (count * columns)
#let source(line) = joined(", ", line.who, line.how)

#let signed(number) = table(
  columns: (1.5fr, 1.1fr, 1.5fr, 1fr),
  ..(joined(". ", number, "Prepared by"), "Position or title", "Signature", "Date and time").map(name => caption(name) + room(15pt)),
)

// Lines of the log, under the date and time of each.
#let log-table(lines, title, above: none, blanks: 0) = table(
  columns: (82pt, 1fr, 150pt),
  table.header(..if above != none { (head(colspan: 3, above),) }, head[Date and time], head(title), head[Reported by]),
  ..lines.map(line => (line.when, line.text, small(source(line)))).flatten(),
  ..blank-rows(blanks, 3),
)

// Block 6 of an ICS 214.
#let crew-table(crew, agency) = table(
  columns: (1fr,) * 3,
  table.header(head(colspan: 3)[6. Resources assigned], head[Name], head[ICS position], head[Home agency and unit]),
  ..crew.map(member => (member.name, member.role, agency)).flatten(),
  ..(room(9pt),) * (3 * calc.max(0, 4 - crew.len())),
)

// Rows stay whole, unless somebody typed so much that a whole row might run off its page.
#let is-long(value) = if type(value) == str { value.len() + 60 * value.matches("\n").len() > 800 } else if type(value) == dictionary {
  value.values().any(is-long)
} else { type(value) == array and value.any(is-long) }
#let rows-may-break = is-long(mission)

// One form, which starts a page and numbers its own pages. A file may hold several.
#let sheet(badge, title, about: "", flipped: false, body) = {
  show: look
  set table.cell(breakable: rows-may-break)
  // A link or a name with no spaces in it must wrap, or it would run over the next cell.
  show regex("\S{20,}"): run => run.text.clusters().map(box).join()
  set page(
    paper: "us-letter",
    flipped: flipped,
    margin: (x: 0.5in, top: if mission.drill { 0.7in } else { 0.5in }, bottom: 0.75in),
    header: if mission.drill {
      block(width: 100%, fill: black, inset: 4pt, align(center, text(fill: white, weight: "bold", tracking: 1pt)[DRILL: NOT A REAL INCIDENT]))
    },
    footer: context {
      set text(size: 8pt)
      let ends = query(<sheet-end>).map(end => end.location().page())
      let before = ends.filter(end => end < here().page()).at(-1, default: 0)
      let last = ends.find(end => end >= here().page())
      grid(
        columns: (1fr, auto),
        gutter: 4pt,
        strong(joined(" · ", badge, "Mission " + mission.number, about)),
        if last != none [Page #(here().page() - before) of #(last - before)],
        grid.cell(colspan: 2)[From Runcard's log as of #mission.as_of. Times are local (#mission.zone). What the log does not hold is left blank.],
      )
    },
  )
  masthead(joined(" · ", mission.requester, if mission.box != "" { "Box " + mission.box }), title, upper(badge))
  body
  place[#metadata(none)<sheet-end>]
}

#let file(title, body) = {
  set document(title: joined(" ", if mission.drill { "DRILL:" }, title + ", mission", mission.number), date: none)
  body
}

#let holder(position) = mission.units.find(unit => unit.order == position.order and unit.gave_back == "")
#let filled-by(position) = {
  let unit = holder(position)
  if unit != none { return joined(", ", unit.agency, unit.name) }
  if position.moved_to != "" { return "Its unit moved up to " + position.moved_to }
  strong((unfilled: "Unfilled", dropped: "Dropped", open: "Not filled").at(position.state))
}
#let left-how(unit) = {
  let ways = (gave_back: "gave the position back", called_off: "called off", released: "released", reported: "home")
  ways.at(unit.ending.kind) + " " + unit.ending.when
}
#let answers = (
  committed: "Yes", declined: "No", offered: "Late offer", too_late: "Yes, too late",
  silent: "No answer", skipped: "Skipped", unreached: "Not reached", stood_down: "Stood down",
)
#let answer-to(page) = under(joined("; ", ..page.answers.map(kind => answers.at(kind))), ..page.said)
