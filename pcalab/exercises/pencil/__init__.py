"""Problems for a pencil: the practice grid's, and the printed worksheets'."""
