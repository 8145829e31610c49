"""What no learner runs: grading, the export of the course as a site, and printed worksheets."""
