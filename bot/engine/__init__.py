"""Transactions, deadlines and the outbox: where the pure flows meet the database."""
