"""The whole analysis of many units at once: which tests and fits each gets, and what is chosen from them."""
