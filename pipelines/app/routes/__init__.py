"""The app's routes, a file for each page with the forms that are on it."""
