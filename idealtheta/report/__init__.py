"""A proof as prose or as a certificate."""
