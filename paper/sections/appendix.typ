#import "../style.typ": *

#pagebreak(weak: true)
#heading(numbering: none)[Appendix: the comparisons in detail]

#if has("comparison") [
  #result-table("comparison", stacked: true)[
    The share of replicates with every active feature among the top #facts("comparison").d, by model,
    with 95% intervals. The best of each column is bold. A dash marks a model that the method cannot take.
  ] <methods-table>
]
#if has("benchmark") [
  #result-table("benchmark-sizes")[
    Mean held-out scores on the real responses, by predictor and number of features.
  ] <benchmark-sizes>
]
#for name in experiments [
  #result-table("experiment-" + name, stacked: true)[
    #facts("experiment-" + name).title: the share of active features among the top
    $floor(n slash ln n)$, by design and by model, with 95% intervals. The best of each column is bold. A
    method that cannot take every model has no figures by design.
  ] #label("experiment-" + name)
]
#if has("benchmark") [
  #result-table("benchmark-datasets")[
    Held-out scores on each data set with #facts("benchmark").size features, averaged over the predictors.
  ] <benchmark-datasets>
]
