// Draws the items of estimates/reports/print/paper.py. Strings from the data are shown, never evaluated.
#let data = json(bytes(sys.inputs.data))
#let front = data.front
#let style = data.style
#let formal = style.is_formal
#let size(face) = style.faces.at(face).points * 1pt
#let body = style.faces.at("Body Text")
#let indent = body.indent_mm * 1mm
#let (ink, quiet, accent, rule, wash) = ("ink", "quiet", "accent", "rule", "wash").map(name => rgb(style.colours.at(name)))
#let fonts = (..style.fonts, "DejaVu Sans")

// A name with no spaces must still wrap.
#let breakable(words) = if words.len() < 28 { words } else {
  words.replace(regex("[^\\s]{28,}"), found => found.text.clusters().chunks(7).map(array.join).join("\u{200b}"))
}

#let runs(parts) = for (words, bold, is-quiet, script, colour) in parts {
  let shown = breakable(words)
  if script == "sub" { shown = sub(typographic: false, size: 0.72em, shown) }
  if script == "super" { shown = super(typographic: false, size: 0.72em, shown) }
  if bold { shown = strong(shown) }
  if is-quiet { shown = text(fill: quiet, size: 0.92em, shown) }
  if colour != "" { shown = text(fill: rgb(colour), shown) }
  shown
}

#let maths(nodes) = for (form, words, script, above, below) in nodes {
  let upright(words) = math.class("normal", math.upright(words.replace(" ", "\u{a0}")))
  if form == "fraction" { math.frac(maths(above), maths(below)) }
  else if form == "sub" { math.attach(upright(words), b: upright(script)) }
  else if form == "super" { math.attach(upright(words), t: upright(script)) }
  else { upright(words) }
}

#set document(title: front.kind + ": " + front.title)
#set text(font: fonts, size: size("Body Text"), lang: front.language, fill: ink)
#set par(justify: true, leading: 0.6em, spacing: 0.95em)
#set page(
  paper: "a4",
  margin: ("left", "right", "top", "bottom").zip(style.margins_mm.map(side => side * 1mm)).to-dict(),
  footer: if formal { context align(center, str(here().page())) } else { context {
    set text(size: 8.5pt, fill: quiet)
    set par(justify: false)
    let letters = front.title.replace("\n", " ").clusters()
    if letters.len() > 70 { letters.slice(0, 69).join() + "…" } else { letters.join() }
    h(1fr)
    data.words.page.replace("{page}", str(here().page())).replace("{pages}", str(counter(page).final().first()))
  } },
)
// A line may break after a slash or a hyphen, but not inside a unit or «90%-й».
#show regex("\\b1/\\w+|\\d+%-\\w+"): box
#set heading(numbering: "1.1")
#show heading: set par(justify: false)
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(size: size("Heading 1"), fill: accent)
#show heading.where(level: 2): set text(size: size("Heading 2"))
#let maths-fonts = ("New Computer Modern Math", "New Computer Modern", ..fonts)
#show math.equation: set text(font: maths-fonts, size: 10.5pt) if not formal
#show math.equation: set text(font: (..style.fonts.map(name => (name: name, covers: regex("."))), ..maths-fonts)) if formal
#show math.equation: set block(above: 0.65em, below: 0.65em)
#set figure.caption(separator: if front.language == "ru" or formal [ — ] else [. ])
#show figure: set block(above: 1.2em, below: 1.2em)
#show figure: set par(justify: false)
#show figure.caption: set text(size: size("Caption"))
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption.where(kind: table): it => block(sticky: true, width: 100%, above: 0pt, below: 0pt, align(left, it))

// As in Word, a single line of Times New Roman is 1.15 of its size: 0.9 above the baseline and 0.25 below.
#let leading = (body.spacing - 1) * 1.15em
#let single(content) = { set par(leading: 0pt, first-line-indent: 0pt, justify: false); content }
#set text(top-edge: 0.9em, bottom-edge: -0.25em, hyphenate: false, overhang: false) if formal
#set par(leading: leading, spacing: leading, first-line-indent: (amount: indent, all: true)) if formal
#show: whole => if not formal { whole } else {
  show figure: single
  show figure: set block(above: 0.9em, below: 1em)
  show heading: it => {
    if it.level == 1 { pagebreak(weak: true) }
    set text(size: size("Heading " + str(it.level)))
    block(width: 100%, sticky: true, above: 1.4em, below: 1em, if it.numbering == none and it.level == 1 {
      align(center, it.body)
    } else {
      h(indent) + if it.numbering != none { counter(heading).display(it.numbering) + " " } + it.body
    })
  }
  whole
}

#let cover(item) = page(footer: none, single({
  let lines(parts) = parts.filter(part => part != "").map(breakable).join(linebreak())
  let signed(parts) = pad(left: 50%, lines(parts))
  align(center, breakable(item.organisation))
  v(1fr)
  signed(item.approval)
  v(2fr)
  align(center, lines(item.title))
  v(2fr)
  signed(item.author)
  v(3fr)
  align(center, breakable(item.imprint))
}))

// The first row of a table's head, which says so on each page that the table goes on to.
#let continued(columns, number) = table.cell(colspan: columns, stroke: none, inset: 0pt, align: left, context {
  let start = query(figure.where(kind: table).before(here())).last().location()
  if start.page() < here().page() {
    pad(bottom: 0.6em, text(size: size("Caption"), data.words.continued.replace("{number}", number)))
  }
})

#let opening = if not formal {
  block(below: 0.9em, text(size: size("Subtitle"), fill: accent, weight: "bold", front.kind))
  block(below: 1.2em, { set par(justify: false); title(text(size: size("Title"), breakable(front.title))) })
  block(width: 100%, stroke: (y: 0.5pt + rule), inset: (y: 8pt), {
    set text(size: size("Fact"))
    set par(justify: false)
    front.facts.map(((label, value)) => text(fill: quiet, label) + " " + breakable(value)).join(text(fill: quiet, "  ·  "))
  })
}

#let drawn(items) = for item in items {
  if item.type == "Heading" {
    if item.is_appendix { pagebreak(weak: true) }
    set heading(numbering: none) if not item.is_numbered
    heading(level: item.level, outlined: item.is_listed, bookmarked: true, breakable(item.text))
  } else if item.type == "Prose" {
    set text(size: 10pt, fill: quiet) if item.quiet
    set par(first-line-indent: 0pt) if item.is_legend
    set block(above: 0.6em) if item.is_legend and not formal
    block(sticky: item.leads, width: if formal { 100% } else { auto }, par(runs(item.runs)))
  } else if item.type == "Note" {
    let colour = rgb(item.colour)
    block(width: 100%, stroke: (left: 2pt + colour), fill: colour.lighten(94%), inset: 8pt, breakable: false, runs(item.runs))
  } else if item.type == "Formula" {
    let (room, side) = if formal { (0.9em, indent) } else { (0.65em, 9mm) }
    block(breakable: false, sticky: item.legend.len() > 0, width: 100%, below: room, {
      par(runs(item.lead))
      block(above: room, grid(
        columns: (side, 1fr, side), align: (left, center, right + horizon), [],
        for line in item.lines { math.equation(block: true, maths(line)) },
        "(" + item.number + ")",
      ))
    })
  } else if item.type == "Grid" {
    let letters = item.rows.map(row => row.map(cell => cell.map(run => run.first().len()).sum(default: 0)).sum()).sum()
    show figure: set block(breakable: item.rows.len() > 7 or letters > 900)
    show table: set text(size: item.points * 1pt, hyphenate: false)
    show table: set par(leading: 0.45em) if not formal
    figure(kind: table, numbering: _ => item.number, supplement: data.words.table, caption: breakable(item.caption), table(
      columns: item.widths.map(share => share * 1fr),
      align: item.numeric.map(is-numeric => top + if is-numeric { right } else { left }),
      stroke: (x: if formal { 0.4pt + rule }, y: 0.4pt + rule),
      inset: (x: 1.5mm, y: if formal { 0.8mm } else { 1.5mm }),
      fill: (_, row) => if row == 0 { wash },
      table.header(
        ..if formal { (continued(item.widths.len(), item.number),) },
        ..item.head.map(cell => if style.is_monochrome [#runs(cell)] else { strong([#runs(cell)]) }),
      ),
      ..item.rows.map(row => row.map(cell => table.cell(breakable: cell.any(run => run.first().len() > 600), [#runs(cell)]))).flatten(),
    ))
  } else if item.type == "Picture" {
    figure(kind: image, numbering: _ => item.number, supplement: data.words.figure, caption: breakable(item.caption), {
      image(bytes(item.svg), format: "svg", width: item.width_mm * 1mm, alt: item.caption)
      if item.key.len() > 0 and item.key.len() <= 40 { block(above: 0.6em, text(size: size("Picture"), runs(item.key))) }
    })
    // A long key may not fit on the picture's page.
    if item.key.len() > 40 { block(text(size: size("Picture"), runs(item.key))) }
  } else if item.type == "Cover" {
    cover(item)
  } else if item.type == "Contents" {
    set par(first-line-indent: 0pt, justify: false)
    show regex("\n"): " "
    outline(title: none, indent: style.faces.at("toc 2").indent_mm * 1mm)
  } else if item.type == "Extent" {
    context par(item.text.replace("{pages}", str(counter(page).final().first())))
  } else if item.type == "PageBreak" {
    pagebreak(weak: true)
  } else {
    panic("No rendering for " + item.type)
  }
}

// A summary that is a little too long is set smaller, to keep to its page. A much longer one runs on.
#let on-one-page(content) = layout(room => {
  let set-at(share) = block(width: room.width / share, content)
  let fits(share) = measure(set-at(share)).height * share <= room.height
  let share = (1, 0.95, 0.9, 0.85, 0.8, 0.75).find(fits)
  if share in (1, none) { content } else { scale(share * 100%, origin: top + left, reflow: true, set-at(share)) }
})

#let summary-end = data.items.position(item => item.type == "PageBreak")
#if summary-end == none { opening + drawn(data.items) } else {
  on-one-page(opening + drawn(data.items.slice(0, summary-end)))
  drawn(data.items.slice(summary-end))
}

// Word's fields are given these figures, which stand until it updates them.
#context [#metadata((
  pages: counter(page).final().first(),
  headings: query(heading.where(outlined: true)).map(one => one.location().page()),
)) <pagination>]
