"""One original and several replications. The studies lie along the last axis of an array."""
