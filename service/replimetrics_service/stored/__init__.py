"""What users keep: saved answers and plan lines, to and from a Study. Nothing else knows them."""
