// How the report reads results and prints them in its prose.

#let run = json(bytes(sys.inputs.run))
#let has(name) = name in run.facts
#let facts(name) = json("/facts/" + name + ".json")
#let table-data(name) = json("/tables/" + name + ".json")
#let has-rows(name) = table-data(name).rows.len() > 0

#let whole(number) = {
  let digits = str(calc.abs(int(number))).clusters().rev()
  digits.chunks(3).map(group => group.join()).join(",").rev()
}
#let fixed(number, digits) = {
  let scaled = str(int(calc.round(calc.abs(number) * calc.pow(10, digits) + 1e-9)))
  scaled = "0" * calc.max(0, digits + 1 - scaled.len()) + scaled
  if number < 0 and int(scaled) > 0 { "−" }
  scaled.slice(0, scaled.len() - digits)
  if digits > 0 { "." + scaled.slice(-digits) }
}
#let percent(share, digits: 0) = fixed(100 * share, digits) + "%"
#let estimate(cell, digits: 2) = [#fixed(cell.value, digits)~(#fixed(cell.mcse, digits))]
#let series(items, last: "and") = items.map(item => [#item]).join([, ], last: [ #last ])
#let counted(number, noun) = [#whole(number) #noun#if number != 1 [s]]
#let formula(model) = if model.formula == "" { model.summary } else { eval(model.formula, mode: "math") }

#let share(cell) = box[#fixed(cell.value, 2) (#fixed(cell.low, 2)–#fixed(cell.high, 2))]
#let by-value(cells) = cells.sorted(key: cell => cell.value)
#let label-of(name, about) = about.methods.find(method => method.name == name).label
#let clause(sentence) = if sentence == "" [undescribed] else { lower(sentence.first()) + sentence.clusters().slice(1).sum(default: "").trim(".", at: end) }

// A method's or data set's citation, by its entries in the bibliography where it has them.
#let cited(citation) = citation.split(";").map(part => {
  let key = lower(part).replace(" and ", "").normalize(form: "nfd").replace(regex("[^a-z0-9]"), "")
  if "{" + key + "," in read("references.bib") { cite(label(key), form: "prose") } else { part.trim() }
}).join[; ]

#let examples = ("cardiomyopathy", "diabetes", "mice", "lung")
#let is-example(name) = name in examples and (not has("data-" + name) or facts("data-" + name).file == "")
#let own-data = run.datasets.filter(name => not is-example(name) and has("data-" + name))
#let experiments = run.experiments.filter(name => has("experiment-" + name))
#let has-example(name) = name in run.datasets and is-example(name)
#let replicates = has("study") or has("convergence") or has-example("cardiomyopathy")
#let extends = (
  ("comparison", "benchmark", "calibration").any(has) or experiments.len() > 0 or examples.slice(1).any(has-example)
)
