"""Records for other programs: JSON, CSV, JUnit and the DCC."""
