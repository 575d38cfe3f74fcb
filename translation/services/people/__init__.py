"""Accounts, and the ways into them: passwords, invitations and tokens."""
