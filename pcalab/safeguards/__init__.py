"""What `pca` was asked, the checks of its input, and when a result may be untrue."""
