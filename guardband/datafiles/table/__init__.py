"""Stage 3, table: lines in, columns of cells out, which can be read as numbers or times."""
