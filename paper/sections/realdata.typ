#import "../style.typ": *

#let fitted(data) = data.methods.filter(method => "features" in method.fit)
#let held-out(data) = {
  let folds = fitted(data).first().fit.folds
  if folds == data.rows [leave-one-out] else [#folds\-fold cross-validation]
}

#let displays(name, data, with-features: true) = {
  let intervals = if data.bootstrap > 0 [
    Intervals hold the central 95% of the ranks in #whole(data.bootstrap) random halves of the rows.
  ]
  result-figure("screening-" + name, data.origin)[
    #data.title: scores of #data.methods.first().label by rank#if with-features [, and the response against the top features].
    #intervals
  ]
  result-table("ranking-" + name)[#data.title: the top features. #intervals]
  if fitted(data).len() > 0 {
    result-table("fits-" + name)[
      #data.title: additive models of the top features, with effective degrees of freedom (edf) and
      the share of deviance explained. Held-out figures are by #held-out(data), with the features
      fixed or chosen again in each fold. Error is the median absolute error.
    ]
  }
}

#let out-of-sample(data) = for method in data.methods {
  if "features" in method.fit [
    For the features of #method.label, #held-out(data) gives $R^2$ = #fixed(method.fit.cv_r2, 2) with
    them fixed, and #fixed(method.fit.rescreened_r2, 2) with the screening repeated in each fold.
  ] else [No additive model was fitted for #method.label, since #method.fit.reason. ]
}

#let cardiomyopathy() = {
  let data = facts("data-cardiomyopathy") + (title: "Cardiomyopathy")
  let figure1 = facts("figure1")
  [
    The data are #whole(data.features) gene expression levels in #data.rows transgenic mice, and the
    response is the expression of the receptor Ro1 (data of Redfern and colleagues; see Segal,
    Dahlquist and Conklin 2003). Figure 1 plots it against the top genes of #figure1.label.

    #result-figure("figure1", figure1.origin, number: 1)[
      Ro1 against the two top genes of #figure1.label. Each curve is a cubic spline of that gene alone.
    ]
    #for method in fitted(data) {
      let (fit, theirs) = (method.fit, figure1.published.at(method.name, default: none))
      [#method.label selects #series(fit.features), and the additive model has adjusted $R^2$
        #percent(fit.adj_r2, digits: 1) and explains #percent(fit.deviance_explained, digits: 1) of the deviance. ]
      if theirs != none [
        The article has #if theirs.features == fit.features [the same genes] else { series(theirs.features) },
        with #percent(theirs.adj_r2, digits: 1) and #percent(theirs.deviance_explained, digits: 1).
      ]
    }

    Those figures come from the mice that chose the genes and the curves. #out-of-sample(data)
    #if fitted(data).len() == 2 {
      let gap(key) = fitted(data).at(0).fit.at(key) - fitted(data).at(1).fit.at(key)
      [The lead of #fitted(data).at(0).label is thus #fixed(gap("adj_r2"), 2) in sample,
        #fixed(gap("cv_r2"), 2) held out, and #fixed(gap("rescreened_r2"), 2) when the screening is held out too.]
    }

    #if data.bootstrap > 0 {
      let method = data.methods.first()
      [How sure is the order? We ranked the genes again in #whole(data.bootstrap) random halves of
        the mice. Halves are drawn without replacement, because a repeated row would pass for
        dependence. Under #method.label, ]
      method.top.map(gene => [
        #gene.feature has median rank #gene.rank_median and a 95% interval of #gene.rank_low to
        #whole(gene.rank_high), and is among the top #method.selected in #percent(gene.selected_share) of the halves.
      ]).join()
    }
  ]
  displays("cardiomyopathy", data, with-features: false)
}

#let diabetes() = {
  let data = facts("data-diabetes") + (title: "Diabetes")
  [
    These data hold #data.methods.first().real measurements of #data.rows patients, and the progress
    of their disease after a year (Efron et al. 2004). We add #whole(data.copies) copies of the
    measurements with the rows permuted, and label them as decoys: they have the distributions of
    the real columns and no relation to the response. Among the #whole(data.features) columns,
    #series(data.methods.map(method => [#method.label ranks #method.before_any_decoy real ones])) above
    every decoy. #out-of-sample(data)
  ]
  displays("diabetes", data)
}

#let own(name) = {
  let data = facts("data-" + name)
  [
    == #data.title

    #data.description.split("\n").join(" ") The response is #data.response, and
    #counted(data.features, "feature") were scored on #counted(data.rows, "row"). With the cutoff at
    #data.cutoff, #series(data.methods.map(method => [#method.label selects #whole(method.selected)])).
    #out-of-sample(data)

    #for warning in data.warnings [_Warning:_ #warning #parbreak()]
  ]
  displays(name, data)
}

= Real data

Where the response is a single measurement, the top features enter an additive model, fitted by
pyGAM. Each term is a thin plate regression spline (Wood 2003), and its smoothness minimises the
generalised cross-validation score. We give no p-values for these fits, since they would ignore the
screening.

#for name in run.datasets {
  if name == "cardiomyopathy" [
    == Example 4: cardiomyopathy

    #if has("figure1") { cardiomyopathy() } else {
      let status = json("/data/sources.json").cardiomyopathy
      block(stroke: 0.6pt, inset: 0.9em, width: 100%, {
        set par(justify: false)
        [*Example 4 was not run,* so Figure 1 is absent. #status.reason #status.remedy]
      })
    }
  ] else if name == "diabetes" [
    == Diabetes among decoys

    #diabetes()
  ] else { own(name) }
}
