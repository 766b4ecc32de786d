"""Tables, figures and the numbers in the prose of the report."""
