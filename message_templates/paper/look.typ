// The look of everything that Runcard prints.
#let shade = luma(232)

#let look(body) = {
  set text(font: "Libertinus Serif", size: 10pt, hyphenate: false, ligatures: false)
  set par(leading: 0.4em)
  set block(spacing: 7pt)
  set table(stroke: 0.5pt + luma(90), inset: (x: 5pt, y: 3.5pt))
  set table.cell(breakable: false)
  body
}

#let caption(body) = text(size: 7.5pt, weight: "bold", tracking: 0.3pt, upper(body))
#let field(name, value) = [#caption(name) \ #if value == "" { hide[0] } else { value }]
#let head(body, ..options) = table.cell(fill: shade, ..options, caption(body))
#let masthead(above, title, badge) = grid(
  columns: (1fr, auto),
  column-gutter: 12pt,
  align: horizon,
  [#caption(above) \ #text(size: 19pt, weight: "bold", title)],
  box(stroke: 2pt, inset: 7pt, text(size: 22pt, weight: "bold", badge)),
)
