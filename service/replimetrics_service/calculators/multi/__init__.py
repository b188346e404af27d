"""One original and several replications."""
