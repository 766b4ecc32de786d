"""Chatterjee's rank correlation: a response that is any function of the feature, even a wave."""

from dcsis.kernels.neighbours import chatterjee_xi, response_ranks
from dcsis.kernels.ordered import column_orders

LABEL = "Xi"
CITATION = "Chatterjee (2021)"
SCOPE = "column"

prepare = response_ranks
prepare_columns = column_orders
score = chatterjee_xi
