"""Families of minimal sets: finding, filtering, ranking and truncating them."""
