"""The parts that the shipped twins of one family of instruments share."""
