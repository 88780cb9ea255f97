// Whom to ring, on a printed card.
#import "look.typ": *

#let phones(list) = {
  if list == () { text(size: 9pt, style: "italic")[No phone listed] }
  list.map(phone => [#box(strong(phone.number)) #box(text(size: 7.5pt, phone.who))]).join(linebreak())
}
#let warned(who) = {
  who.name
  for warning in who.at("warnings", default: ()) {
    [ ] + box(fill: black, inset: (x: 2pt), outset: (y: 2pt), text(fill: white, caption(warning)))
  }
}
#let party(who) = warned(who) + linebreak() + phones(who.phones)

#let notify(posts) = table(
  columns: (1fr,) * 4,
  table.header(head(colspan: 4)[Notify]),
  ..posts.map(post => field(post.role + if post.area != "" { ", " + post.area }, phones(post.phones))),
)

#let card-page(title, printed, body) = {
  set document(title: title)
  set page(
    paper: "us-letter",
    flipped: true,
    margin: (x: 0.5in, top: 0.45in, bottom: 0.6in),
    footer: context text(size: 8pt)[
      #title #h(1fr) Printed #printed. Print again when the directory changes.
      #h(1em) Page #counter(page).display("1 of 1", both: true)
    ],
  )
  look(body)
}
