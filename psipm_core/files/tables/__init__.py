"""Turn delimited text and workbooks into typed columns. Nothing here builds a graph."""
