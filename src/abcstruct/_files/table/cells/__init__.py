"""Step 1: the cells of a text, a workbook or a data frame, as a `Sheet` of strings."""
