"""The parts of the workbench of lesson 11."""
