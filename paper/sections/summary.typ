#import "../style.typ": *

#let abstract() = [
  Distance correlation screening (DC-SIS) ranks a very large number of features by their dependence
  with a response, of whatever form.
  #if has("study") {
    let study = facts("study")
    let verdict = study.verdict
    [We first rerun the simulations of Li, Zhong and Zhu (2012), with #whole(study.replicates) replicates. ]
    if verdict.cells > 0 [
      Of the #whole(verdict.cells) published cells that they cover,
      #if verdict.beyond == 0 [all] else { whole(verdict.cells - verdict.beyond) } lie within
      #study.test.usual standard errors of ours.
    ] else [Their settings differ from the article's, so no cell can be compared.]
  }
  #if has("signs") and facts("signs").other.beyond > facts("signs").main.beyond [
    This depends on how the coefficients get their signs, which the article leaves open: under the
    other reading, #whole(facts("signs").other.beyond) of #whole(facts("signs").other.cells) cells
    lie further off than that.
  ]
  #if has("convergence") [We also measure how fast the scores converge, within the conditions of its main theorem and outside them.]
  #if has("figure1") [Its analysis of the cardiomyopathy data is repeated, and tested on mice held out.]
  #if has-example("cardiomyopathy") and not has("figure1") [*Example 4 was not run,* since its data could not be had.]

  #if has("benchmark") {
    let bench = facts("benchmark")
    let leaders = bench.tasks.map(cells => cells.first().label)
    let counts = leaders.dedup().map(name => (name: name, value: leaders.filter(each => each == name).len()))
    [Beyond the article, we use simulations and #counted(bench.datasets.len(), "data set") to compare
      #counted(bench.methods.len(), "method")#if bench.methods.any(method => method.name == "dcsis_plus") [,
      among them our own DC-SIS+, which seeks features that act jointly]. Of the benchmark's #counted(leaders.len(), "task"),
      the highest mean goes to #series(by-value(counts).rev().map(each => [#each.name on #each.value])). ]
    let real = bench.tasks.filter(cells => cells.first().task == "real" and cells.len() > 1)
    let is-close(cells) = cells.slice(0, 2).all(cell => calc.abs(cell.difference) <= 2 * cell.difference_se)
    if real.len() > 0 and real.all(is-close) [On real responses the leaders are within error of each other. ]
  } else if has("comparison") [
    Beyond the article, we compare #counted(facts("comparison").methods.len(), "screening method") on the same data.
  ]
  #if has("calibration") {
    let check = facts("calibration")
    let worst(cutoff) = calc.max(0, ..check.structured.filter(cell => {
      cell.cutoff == cutoff and cell.metric == "fdr" and cell.columns != "mismeasured"
    }).map(cell => cell.value))
    [We give two rules for how many features to keep, and check their error rates. ]
    if worst("unadjusted") > 0 [
      Where rows have covariates, share subjects or are censored, the false discovery rate at a
      nominal #check.fdr reaches #fixed(worst("unadjusted"), 2) if that is ignored, and
      #fixed(worst("fdr"), 2) with our adjustments.
    ]
  }
]

#let own-abstract() = for name in own-data {
  let data = facts("data-" + name)
  let method = data.methods.first()
  [
    #if own-data.len() > 1 [_#data.title._]
    We ranked #counted(data.features, "feature") by their dependence with #data.response, on
    #counted(data.rows, "row"). Under #method.label the list begins with
    #series(method.top.map(each => each.feature)), and #whole(method.selected)
    #if method.selected == 1 [feature is] else [features are] selected (#data.cutoff).
    #if not data.has_p_values and "permut" not in data.cutoff [
      That cutoff is no test: it would select as many from pure noise.
    ]
    #if data.warnings.len() > 0 [Please read the #if data.warnings.len() == 1 [warning] else [warnings] below.]
  ]
}
