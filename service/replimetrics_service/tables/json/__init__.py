"""JSON: tables, and the text of a single request."""
