"""From any file's bytes to rows of cells. Nothing here knows of courses."""
