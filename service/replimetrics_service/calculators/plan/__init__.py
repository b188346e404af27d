"""Sample sizes for a goal: a test, equivalence, precision, a meta-analysis."""
