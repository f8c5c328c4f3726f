"""The app in the browser. Its routes call the same steps as a run; its pages are in `reports/app`."""
