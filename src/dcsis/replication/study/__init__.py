"""The simulation study: designs, models, replicates, metrics, agreement with the article."""
