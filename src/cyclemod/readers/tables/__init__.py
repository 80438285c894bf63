"""Delimited text, workbooks and Parquet, and the edge lists and matrices in them."""
