"""Sample sizes for the four goals of a replication (Anderson and Kelley 2022).

Unlike in the success criteria, ``alpha`` is two-sided here by default, as in power analysis.
"""
