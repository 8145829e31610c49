"""Write the pages, and the files for the learning platform."""
