"""A study as it was reported, to an estimate and a standard error on an analysis scale."""
