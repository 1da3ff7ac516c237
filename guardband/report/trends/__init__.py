"""What many inspections show together: a unit's movement, a supplier's quality."""
