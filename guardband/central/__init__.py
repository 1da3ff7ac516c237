"""The records of many stations in one PostgreSQL database."""
