#import "../style.typ": *

= Checking this report

Each table and figure names the workflow rule and the files behind it. Every random number follows
from the master seed #run.seed and from the names of what is drawn. `results/manifest.json` lists
each file with its SHA-256, rule, inputs and code. `dcsis verify` checks the files against
it#if has("study") [, `dcsis trace` follows one cell back to its seeds, and `dcsis replay` recomputes a
replicate by the textbook formula].

#show bibliography: set text(size: 9pt)
#show bibliography: set par(justify: false, leading: 0.5em)
#bibliography("../references.bib", title: [References], style: "springer-basic-author-date")
