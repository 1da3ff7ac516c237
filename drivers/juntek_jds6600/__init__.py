"""Juntek JDS6600 function generator, also sold by Joy-IT and others."""
