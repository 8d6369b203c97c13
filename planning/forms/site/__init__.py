"""Accounts and the institute."""
