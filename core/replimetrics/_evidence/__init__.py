"""Measures of evidence beside the success criteria: intervals, Bayes factors, and others."""
