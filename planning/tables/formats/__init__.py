"""One reader for each kind of workbook. All give the same sheets."""
