"""From the orders until the last unit is home."""
