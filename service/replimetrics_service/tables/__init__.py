"""Files in and out: bytes become a table of cells, and chunks of results become bytes."""
