"""From a chief's first words until the plan's gates are passed."""
