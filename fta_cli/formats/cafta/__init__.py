"""The logic that CAFTA writes for FTREX, and its table of events."""
