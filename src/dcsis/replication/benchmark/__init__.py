"""Real responses: selection inside each fold, and the summary of every task."""
