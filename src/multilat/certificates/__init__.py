"""Proofs that a small separate program checks. docs/certificates.md has their format."""
