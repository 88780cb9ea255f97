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
