"""Settings and tables to the inputs of the models. A setting that makes no sense is refused here."""
