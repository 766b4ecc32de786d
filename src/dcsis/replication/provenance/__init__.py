"""Where each output came from, and whether it still follows from the project as it stands."""
