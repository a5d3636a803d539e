// The look of the PDF. The generated part, which follows, defines `sheet` first.
#let ink = rgb("#1c2430")
#let navy = rgb("#1f3a5f")
#let grey = rgb("#59626e")
#let hairline = 0.35pt + rgb("#c3c9d1")
#let tones = (
  info: (rgb("#5b7a99"), rgb("#f1f4f8")),
  warning: (rgb("#a86a12"), rgb("#fdf6e7")),
  pass: (rgb("#1f6b3f"), rgb("#eef6f0")),
  fail: (rgb("#a31d16"), rgb("#fcefee")),
)

#set text(font: ("Liberation Sans", "DejaVu Sans"), size: sheet.text-size, fill: ink, lang: "en", ligatures: false, hyphenate: false)
#set par(leading: 0.56em, spacing: 0.95em, linebreaks: "simple")
#set list(indent: 4pt, body-indent: 7pt, spacing: 0.7em)
#set enum(indent: 2pt, body-indent: 6pt, spacing: 0.7em)
#show math.equation: set text(font: ("New Computer Modern Math", "Liberation Sans"), weight: 450, size: sheet.math-size / sheet.text-size * 1em)

#show heading: set text(fill: navy, size: sheet.text-size)
#show heading: set block(above: 14pt, below: 7pt)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 1): set block(width: 100%, below: 11pt, inset: (bottom: 6pt), stroke: (bottom: 1pt + navy))
#show heading.where(level: 2): set text(size: 12pt)
#show heading.where(level: 2): set block(above: 20pt, below: 8pt)
#show heading.where(level: 3): set text(size: 10.5pt)

#let mono(body) = text(font: "DejaVu Sans Mono", size: 0.9em, body)
#let pass(body) = text(fill: tones.pass.at(0), weight: "bold", body)
#let fail(body) = highlight(fill: tones.fail.at(0), extent: 1.5pt, top-edge: 0.92em, bottom-edge: -0.26em, text(fill: white, weight: "bold", body))
#let anywhere(word) = word.clusters().join(box())
#let shrunk(body, width, room) = if width <= room { box(body) } else {
  box(scale(room / width * 100%, reflow: true, box(width: width + 0.1pt, body)))
}
#let fit(body, room) = context shrunk(body, measure(body).width, room.to-absolute())

#let small-label(body) = text(size: 6pt, fill: grey, body)
#let field(label, value) = stack(spacing: 3pt, small-label(label), box(height: 6pt, text(size: 8pt, value)))
#let sheet-number = context [Sheet #counter(page).display() of #counter(page).final().first()]

#let title-block(subject) = grid(
  columns: (1fr, 112pt, 96pt),
  inset: (x: 4pt, y: 3.2pt),
  stroke: 0.4pt + grey,
  field("PROJECT", strong(sheet.title)), field("DESIGNED BY", sheet.designer), field("DATE", sheet.date),
  field("SUBJECT", subject), field("CHECKED BY", sheet.checker), field("REVISION", sheet.revision),
)

#set document(title: sheet.full-title, author: sheet.author)
#set page(
  width: sheet.size.at(0),
  height: sheet.size.at(1),
  margin: (left: sheet.left, right: sheet.right, top: 90pt, bottom: 54pt),
  header-ascent: 16pt,
  footer-descent: 16pt,
  footer: text(size: 7.5pt, fill: grey, grid(
    columns: (1fr, auto, 1fr),
    align: (left, center, right),
    stroke: (top: hairline),
    inset: (top: 5pt),
    sheet.footer, if sheet.draft { text(fill: tones.fail.at(0), weight: "bold", "DRAFT") }, text(fill: ink, sheet-number),
  )),
  foreground: if sheet.draft { rotate(-50deg, text(size: 120pt, weight: "bold", fill: rgb(0, 0, 0, 14), "DRAFT")) },
)

#let note(tone, body, size: 1em) = block(
  width: 100%, inset: (x: 9pt, y: 7pt), fill: tones.at(tone).at(1),
  stroke: if tone == "fail" { (left: 3pt + tones.fail.at(0), rest: 0.8pt + tones.fail.at(0)) } else { (left: 3pt + tones.at(tone).at(0)) },
  text(size: size, body),
)

#let cover(logo, title, particulars, tone, verdict, statements) = {
  if logo != none { block(below: 26pt, logo) } else { v(30pt) }
  text(size: 11pt, fill: grey, weight: "bold", if sheet.draft { "DRAFT CALCULATION PACKAGE" } else { "CALCULATION PACKAGE" })
  block(above: 12pt, below: 16pt, width: 100%, inset: (bottom: 16pt), stroke: (bottom: 1.5pt + navy),
    text(size: if sheet.full-title.len() > 120 { 16pt } else { 23pt }, weight: "bold", fill: navy, title))
  grid(
    columns: (1fr, 170pt),
    column-gutter: 22pt,
    grid(
      columns: (74pt, 1fr), inset: (y: 8pt), stroke: (bottom: hairline),
      ..particulars.map(((label, value)) => (text(fill: grey, label), text(size: 10pt, value))).flatten(),
    ),
    rect(width: 100%, height: 170pt, stroke: 0.6pt + grey, inset: 6pt,
      align(bottom + center, text(size: 7.5pt, fill: grey, "Engineer’s seal, signature and date"))),
  )
  v(14pt)
  note(tone, size: 12pt, strong(verdict))
  for (head, items) in statements {
    block(above: 15pt, below: 7pt, sticky: true, text(fill: navy, weight: "bold", head))
    list(..items)
  }
}

#let entry(level, target, number, title) = block(above: if level == 1 { 11pt } else { 5.5pt }, below: 0pt, sticky: level == 1, breakable: false,
  link(target, text(weight: if level == 1 { "bold" } else { "regular" }, grid(
    columns: ((0pt, 22pt, 54pt).at(level - 1), (22pt, 32pt, 40pt).at(level - 1), 1fr, 26pt),
    align: (left, left, left, right + bottom),
    none, number, { title; box(width: 1fr, inset: (left: 4pt), line(length: 100%, stroke: (paint: grey, thickness: 0.6pt, dash: (0.6pt, 2.6pt)))) },
    context str(locate(target).page()),
  ))))

// Holds a heading's bookmark, and the target of its link, on a sheet whose body was typeset apart.
#let unseen(depth, body) = place(top, dy: depth - 80pt, hide(body))

#let caption(number, body) = text(size: 8.5pt, { text(weight: "bold", fill: navy, number + "."); " "; body })

#let data(widths, aligns, size, padding, title, head, governing, remark, whole, tall, ..cells) = block(above: 12pt, below: 13pt, breakable: not whole, {
  if title != none { block(sticky: true, below: 5pt, title) }
  set text(size: size)
  set par(leading: 0.45em)
  set table.cell(breakable: tall)
  let depth = head.len()
  block(above: 0pt, below: 0pt, stroke: (bottom: 0.7pt + navy), table(
    columns: widths,
    align: (x, y) => aligns.at(x) + if y < depth { bottom } else { top },
    inset: (_, y) => (x: padding, top: if y == 1 and depth == 2 { 0pt } else { 0.42em }, bottom: 0.42em),
    stroke: (_, y) => (top: if y == 0 { 0.7pt + navy } else if y > depth { hairline }),
    fill: (_, y) => if y < depth { rgb("#e9eef4") } else if y - depth in governing { rgb("#f4ecd2") },
    table.header(..head.at(0).map(strong), ..head.at(1, default: ()).map(unit => text(fill: grey, unit)), table.hline(stroke: 0.5pt + navy)),
    ..cells,
  ))
  if remark != none { block(above: 5pt, text(size: 8pt, fill: grey, remark)) }
})

#let picture(body, title) = block(above: 12pt, below: 14pt, width: 100%, breakable: false, {
  align(center, body)
  if title != none { block(above: 5pt, title) }
})

#let listing(lines) = block(width: 100%, inset: 6pt, fill: rgb("#f5f6f8"), breakable: lines.len() > 12,
  text(font: "DejaVu Sans Mono", size: 7.5pt, lines.join(linebreak())))

// A block of mathematics has its true height, which a line of text does not.
#let displayed(body) = math.equation(block: true, {
  show math.frac: math.display // A fraction within a fraction stays large enough to read.
  body
})
#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): set block(above: 5pt, below: 0pt, breakable: false)

#let one-line(terms) = displayed(terms.map(term => term.body).join($=$.body))

// Each term is a list of pieces. Short ones share a line; every line starts under the first equals sign.
#let broken(symbol, terms) = context {
  let room = sheet.width - 16pt
  let lead = if symbol == none { [] } else { symbol.body }
  let width(body) = measure(displayed(body)).width
  let indent = width(lead)
  let lines = ()
  for (index, term) in terms.enumerate() {
    let first = if symbol == none and index == 0 { term.first().body } else { $#box() = #term.first().body$.body }
    let shares = lines.len() > 0 and term.len() == 1 and (index == terms.len() - 1 or lines.len() == 1)
    if shares and indent + width(lines.last() + first) <= room { lines.last() += first } else { lines.push(first) }
    lines += term.slice(1).map(piece => h(1em) + box() + piece.body)
  }
  for (index, line) in lines.enumerate() {
    let whole = (if index == 0 { lead } else { h(indent) }) + line
    let natural = width(whole)
    if natural <= room { displayed(whole) } else { block(above: 5pt, below: 0pt, shrunk(displayed(whole), natural, room)) }
  }
}

#let equation(body) = block(above: 9pt, below: 10pt, inset: (left: 16pt), body)

#let step(meaning, source, body) = block(above: 7pt, below: 7pt, width: 100%, breakable: false, inset: (bottom: 6pt), stroke: (bottom: hairline), {
  grid(columns: (1fr, auto), column-gutter: 12pt, align: (left, right), text(size: 9pt, meaning), text(size: 7.5pt, fill: grey, source))
  block(above: 6pt, inset: (left: 16pt), body)
})
