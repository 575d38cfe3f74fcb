"""Invitations and tokens."""
