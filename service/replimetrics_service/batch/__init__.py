"""A calculator on every row of a table: headers to fields, cells to columns, chunk by chunk."""
