"""Stata data sets."""
