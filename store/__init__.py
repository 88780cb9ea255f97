"""Tables, migrations and queries. SQL only: nothing here knows the rules."""
