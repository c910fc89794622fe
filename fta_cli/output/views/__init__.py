"""A result as blocks, data and rows: one file an analysis, named as in `engine`."""
