"""SAPHIRE's flat files (MAR-D), and its solver's input."""
