web: RUNCARD_HOST=0.0.0.0 runcard serve
