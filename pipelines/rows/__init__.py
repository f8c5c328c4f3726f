"""The frozen results of the models to rows of the declared tables. Nothing is fitted or solved here."""
