"""Files of distance vectors."""
