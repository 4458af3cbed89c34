// Everything the article says about results comes through here, from the workflow's tables.

#let table-of(name) = csv("/tables/" + name + ".csv", row-type: dictionary)
#let claims = table-of("claims")
#let findings = table-of("findings")

// The rows with the wanted values. Numbers are compared as numbers.
#let select(rows, ..wanted) = rows.filter(row => wanted.named().pairs().all(((key, value)) => {
  let found = row.at(key, default: "")
  if type(value) == str { found == value } else { found != "" and float(found) == value }
}))

// A number from the first such row, or none if the configuration leaves that cell out.
#let value(rows, column, ..wanted) = {
  let text = select(rows, ..wanted).at(0, default: (:)).at(column, default: "")
  if text != "" { float(text) }
}

#let fixed(number, digits) = if number == none { "n/a" } else {
  let scaled = int(calc.round(calc.abs(number) * calc.pow(10, digits)))
  let text = "0" * calc.max(digits + 1 - str(scaled).len(), 0) + str(scaled)
  let point = text.len() - digits
  if number < 0 and scaled > 0 { "−" }
  text.slice(0, point) + if digits > 0 { "." + text.slice(point) }
}
#let percent(share) = if share == none { "n/a" } else { fixed(100 * share, 1) + "%" }
#let grouped(number) = {
  let digits = str(int(number)).clusters().rev()
  digits.chunks(3).map(group => group.join()).join(",").rev()
}

// Checks are cited as C1, C2, ... (the paper's claims) and F1, F2, ... (our findings).
#let tagged(letter, rows) = rows.enumerate(start: 1).map(((n, row)) => row + (tag: letter + str(n)))
#let checks = (tagged("C", claims) + tagged("F", findings)).map(row => (row.id, row)).to-dict()
#let measured(id) = if checks.at(id).measured == "" { "n/a" } else { checks.at(id).measured }
// The same, without a count of cells in brackets.
#let range-of(id) = measured(id).split(" (").first()

// A conclusion is printed only while its checks have the verdicts it was written for.
#let backed(sentence, ..verdicts) = {
  let rows = verdicts.named().keys().map(id => checks.at(id))
  if rows.all(row => row.verdict == verdicts.named().at(row.id)) {
    sentence
  } else {
    rows.map(row => [The check “#row.claim” is marked _#(row.verdict)_ in this run.]).join[ ]
  }
  text(size: 0.75em, fill: luma(90))[~\[#rows.map(row => row.tag).join([,~])\]]
}
