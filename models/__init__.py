"""Statistics, Markov models and fault trees: arrays in, frozen results out, no I/O."""
