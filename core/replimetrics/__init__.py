"""Did this study replicate, and how large must a replication be?"""

__version__ = "0.1.0"
