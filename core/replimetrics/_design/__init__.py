"""The design of a replication. Every answer here needs only a criterion's boundary."""
