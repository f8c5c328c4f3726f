"""The pages of the app in the browser: their templates, words, style and script."""
