"""The workflow's side of the package. The library never imports it."""
