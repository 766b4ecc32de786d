#import "../style.typ": *
#let bench = facts("benchmark")
#let simulated = bench.tasks.filter(cells => cells.first().task != "real")
#let real = bench.tasks.filter(cells => cells.first().task == "real")
#let reference = bench.tasks.last().first().reference

// The reference against the best of the others.
#let contest(cells) = {
  let rival = cells.find(cell => cell.method != cell.reference)
  if rival != none { rival + (task-name: cells.first().heading) }
}
#let margin(cell) = [#cell.label by #fixed(calc.abs(cell.difference), 3)~(#fixed(cell.difference_se, 3)) on #emph(cell.task-name)]

= A benchmark

A method that wins on one design may lose on another, so the benchmark gathers the evidence under two
questions.
#if simulated.len() > 0 [
  Where the active features are known, what share of them is among the top $floor(n slash ln n)$? And
  where they are not, do the chosen features predict a real response?
] else [Here only one was run: do the chosen features predict a real response?]

For the latter we use #counted(bench.datasets.len(), "data set"):
#let citations = bench.datasets.map(data => data.citation).dedup()
#citations.map(citation => [
  #series(bench.datasets.filter(data => data.citation == citation).map(data => emph(data.name)))#if citation != "" [ from #cited(citation)]#h(0pt, weak: true)
]).join[; ].
#if bench.missing.len() > 0 [
  *This run lacks #series(bench.missing),* whose files could not be had, so its figures are not
  comparable with those of a full run.
]
In each of #counted(bench.rounds, "round") of #bench.folds\-fold cross-validation, a method selects
#series(bench.sizes, last: "or") features from the training rows alone, and a predictor is fitted to
them. The score is the balanced accuracy for classes and $R^2$ for numbers, averaged over the data
sets. #for each in bench.evaluators [The predictor #emph(each.name) is #clause(each.summary). ]

#let contests = bench.tasks.map(contest).filter(cell => cell != none)
#let (leads, trails) = (contests.filter(cell => cell.difference < 0), contests.filter(cell => cell.difference > 0))
#let unclear = contests.filter(cell => calc.abs(cell.difference) <= 2 * cell.difference_se)
@benchmark-figure and @benchmark-table pair every method with #label-of(reference, bench).
#if leads.len() > 0 [It is ahead of the nearest rival: #series(leads.map(cell => [of #margin(cell)])).]
#if trails.len() > 0 [It trails #series(trails.map(margin)).]
#if unclear.len() > 0 [
  The margin is within two standard errors on #series(unclear.map(cell => emph(cell.task-name))), so
  there the order at the top is not settled.
]
#let others = bench.by_size.filter(cell => cell.size != bench.size)
#if others.len() > 0 [
  The size of the selection matters too (@benchmark-sizes): averaged over the predictors, the best is
  #series(others.map(cell => [#label-of(cell.method, bench) with #cell.size features])).
] else [@benchmark-sizes has the predictors side by side.]
@benchmark-datasets gives each data set, and the command
`dcsis benchmark` shows what each method cost on the machine of the run.

#[#result-figure("benchmark", bench.origin, float: true)[
  The benchmark, with #bench.size features selected for the real responses. Bars are 95% intervals
  for the paired difference from #label-of(reference, bench), which the vertical line marks.
] <benchmark-figure>]
#[#result-table("benchmark", float: true)[
  The means of @benchmark-figure, and each method's paired difference from
  #label-of(reference, bench) in hundredths, with its standard error over replicates or data sets. The
  best of each column is bold.
] <benchmark-table>]
