"""What the benchmarks, the fault run and the tests run the bot on: real processes and a real PostgreSQL."""
