"""Measures of evidence beside the success criteria."""
