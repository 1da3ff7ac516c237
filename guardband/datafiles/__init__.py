"""Readers for logs and tables that were recorded elsewhere."""
