"""Finding the one table in a workbook: its sheets, headers and columns."""
