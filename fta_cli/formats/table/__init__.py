"""Gate tables and event data, as rows of cells: from CSV text, or from a workbook."""
