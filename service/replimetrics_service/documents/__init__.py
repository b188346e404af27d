"""The running text of a manuscript, one module a format, and the results that stand in it."""
