"""The lessons' still pictures, in one module for each lesson. They draw what the notebook has computed."""
