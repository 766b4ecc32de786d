#import "../style.typ": *
#let all = facts("comparison")
#let in-study = if has("study") { facts("study").models.map(model => model.name) } else { () }
#let further = all.models.filter(model => model.name not in in-study)
#let named(cell) = label-of(cell.method, all)

= The article's models again

We run the methods on #whole(all.replicates) replicates of the article's design, with $n = #all.n$,
$p$ = #series(all.p.map(str)) and $rho$ = #series(all.rho), and ask how often every active feature is
among the top #all.d (@methods-figure and @methods-table).
#if all.fewer.len() > 0 [
  To save time, slow methods stop sooner: #all.fewer.values().dedup().map(count => [
    #series(all.fewer.keys().filter(name => all.fewer.at(name) == count).map(name => label-of(name, all))) after #count]).join[, and].
]
#if further.len() > 0 [
  #if in-study.len() > 0 [To the article's models we add these, which tell the methods further apart:] else [The models are these:]

  #glossary(..further.map(model => (
    [#model.label], [#formula(model) #if model.formula != "" [\ #model.summary]],
  )))
]

#if all.example_1.len() > 1 {
  let (best, next) = by-value(all.example_1).rev().slice(0, 2)
  let plain = all.example_1.find(cell => cell.method == "dcsis" and cell not in (best, next))
  [Over the #all.example_1_settings settings of Example 1, #named(best) leads with #share(best), ahead
    of #named(next) with #share(next)#if plain != none [; #named(plain) has #share(plain)]. ]
}
#if all.gains.len() > 0 {
  let place(cell) = [model #cell.model at $p = #cell.p$, $rho = #cell.rho$]
  let losses = all.gains.filter(cell => cell.value < 0)
  [
    Paired on the same replicates, DC-SIS+ does better than DC-SIS in
    #all.gains.filter(cell => cell.value > 0).len() of the #all.gains.len() settings of all models, and worse in
    #if losses.len() == 0 [none.] else [
      #losses.len(). Its largest loss is #estimate(losses.first() + (value: -losses.first().value)), in #place(losses.first()).
    ]
  ]
}

#[#result-figure("comparison", all.origin, float: true)[
  The methods by model, averaged over the designs, with 95% intervals. A method has no point where
  it cannot take the model.
] <methods-figure>]
