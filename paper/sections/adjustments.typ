#import "../style.typ": *
#let check = if has("calibration") and facts("calibration").structured.len() > 0 { facts("calibration") }
#let used = run.datasets.filter(name => has("data-" + name)).map(name => facts("data-" + name).side.keys()).flatten()
#let needs(key) = check != none or key in used

#if ("covariates", "subjects", "event").any(needs) [
  = Studies with structure

  The article takes the rows as independent and the response as fully observed. Where they are not,
  we change what is scored and which rows may be exchanged, and leave the score itself alone.
  Where permutations are restricted, they alone decide the selection.
]

#if needs("covariates") [
  _Covariates._ A basis $Q$ holds a constant, the indicators of each categorical covariate, and for
  each numeric one a cubic spline with knots at its quantiles. A spline has four terms if $n < 100$
  and otherwise six, or fewer if the basis would exceed $min(1.6 sqrt(n) + 2, n slash 3.5)$ terms. Finer
  spline terms, ranks, jumps and products of two covariates, $m$ in all, are then added one at a time while the
  best has an $F$ statistic above $2 ln m + 3$ for the response; no feature has a say in this. Each
  feature, and the response or its class indicators, is replaced by its residual $r$ from $Q$. To
  remove effects on the spread, we regress $sqrt(abs(r))$ on a smaller basis of the same kind, shrink
  the fit towards its mean by the James--Stein factor, and divide $r$ by the square of the fit, with a
  floor. The result is made orthogonal to $Q$ again and scored. Permutations stay within strata:
  the categories, cut into runs of ten rows with like numeric covariates or, if there are several, a
  like fitted response. All this assumes that the
  covariates are measured without error, and act by shifting and stretching.
]

#if needs("subjects") [
  _Subjects._ Permutations exchange whole subjects, so that the rows of one stay together. If the
  response varies within subjects, only subjects of one size are exchanged, with their rows in order.
  Where few share a size, or all follow one course, their rows are also shuffled, or merely reversed
  if they show serial correlation. Random halves and folds keep a
  subject's rows on one side. Subjects are assumed to be independent of each other.
]

#if needs("event") [
  _Censored times._ A time $t_i$ with event indicator $delta_i$ is replaced by its martingale residual
  $delta_i - hat(Lambda)(t_i)$, where $hat(Lambda)$ is the Nelson--Aalen estimate of the cumulative
  hazard @edelmannetal2020. This assumes that censoring is unrelated to the features, so a selected
  feature is flagged if a Cox score test finds that it predicts the censoring.
]

#if check != none {
  let rates(cutoff) = check.structured.filter(cell => cell.cutoff == cutoff and cell.metric == "fdr")
  let (broken, sound) = (true, false).map(is-broken => rates("fdr").filter(cell => (cell.columns == "mismeasured") == is-broken))
  let above = sound.filter(cell => cell.value > check.fdr + 2 * cell.mcse)
  [
    We repeat the check of the last section in these studies, once with the adjustment and once
    without (@adjustment):

    #glossary(..check.studies.scenarios.map(name => ([#name], [#check.scenarios.at(name)])))

    #if sound.len() > 0 [
      Where the assumptions hold, the adjusted rate is at most #estimate(by-value(sound).last(), digits: 3),
      #if above.len() == 0 [and nowhere] else [and in #above.len() of #sound.len() settings it is] more
      than two standard errors above the nominal #check.fdr. Unadjusted, it reaches
      #fixed(by-value(rates("unadjusted").filter(cell => cell.columns != "mismeasured")).last().value, 2).
    ]
    #if broken.len() > 0 [
      The mismeasured confounder shows the limit. What the covariate misses still links the features
      with the response, and the rate is #series(broken.map(cell => [#fixed(cell.value, 2) at $n = #cell.n$])).
      More rows do not help, since they only make that link easier to detect.
    ]

    #[#result-table("adjustment")[
      The false discovery rate (FDR) and power at a nominal rate of #check.fdr, with and without knowing
      the study's structure.
    ] <adjustment>]
  ]
}
