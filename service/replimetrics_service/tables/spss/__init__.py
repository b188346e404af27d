"""SPSS data sets."""
