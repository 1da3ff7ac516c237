"""Certificates, lot reports and bundles: what is signed or sent out."""
