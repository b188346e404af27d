"""Fields, rules and warnings that calculators of several groups use."""
