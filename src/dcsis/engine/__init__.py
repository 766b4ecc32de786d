"""How a screen runs: its options, blocks, adjustment, resampling and cutoffs."""
