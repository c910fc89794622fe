"""Event trees: their initiators, and the values of their sequences."""
