"""Integration, time grids, sampling, and evaluating many cases at once."""
