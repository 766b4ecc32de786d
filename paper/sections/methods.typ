#import "../style.typ": *
#let methods = ("comparison", "benchmark").filter(has).map(name => facts(name).methods).flatten().dedup(key: m => m.name)

= The methods compared

#block(sticky: true)[Each method is one file of the workflow, and all of them see the same data.]

#glossary(..methods.map(method => (
  [#method.label], [#method.summary #if method.citation != "" [#cited(method.citation.trim(".", at: end)).]],
)))

#if methods.any(method => method.name == "dcsis_plus") { include "plus.typ" }
