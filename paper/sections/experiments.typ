#import "../style.typ": *

= Experiments in detail

#let described = ()
#for name in experiments {
  let about = facts("experiment-" + name)
  let ran = about.designs.filter(design => design.ran)
  let new = about.models.filter(model => model not in described)
  described += new
  let settings(design) = (n: design.n, p: design.p) + design.parameters
  let kinds = ran.map(design => design.summary).dedup()
  [
    == #about.title

    This experiment draws #counted(about.replicates, "replicate") of each design:

    #glossary(..kinds.map(kind => {
      let own = ran.filter(design => design.summary == kind)
      let sizes = own.map(design => {
        if own.len() > 1 [#design.label: ]
        settings(design).pairs().map(((key, value)) => [#key~=~#value]).join[, ]
      })
      (if own.len() == 1 { own.first().label } else [], [#kind (#sizes.join[; ])])
    }).map(row => if kinds.len() == 1 and ran.len() > 1 { ([], row.last()) } else { row }))

    #if new.len() == 0 [Its models are #series(about.models.map(model => emph(model.label))), as above.] else [
      Its models are #if new.len() < about.models.len() [some of those above, and] these:

      #glossary(..new.map(model => ([#model.label], formula(model))))
    ]
    #if ran.len() < about.designs.len() [
      *The data for #series(about.designs.filter(design => not design.ran).map(design => design.label)) could not be had.*
    ]

    #result-table("experiment-" + name, stacked: true, float: true)[
      #about.title: the share of active features among the top $floor(n slash ln n)$, by design and by
      model, with 95% intervals. The best of each column is bold.
    ]
  ]
}
