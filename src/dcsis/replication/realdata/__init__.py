"""Real data: where it comes from, how it is screened, and the additive fits that follow."""
