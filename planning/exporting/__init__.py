"""CSV files and workbooks to download."""
