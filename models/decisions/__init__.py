"""What to do next: detectors that make findings, and the ranking that makes actions of them."""
