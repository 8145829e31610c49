"""Reading and writing files, for all the rooms."""
