"""The design of a replication for a success criterion."""
