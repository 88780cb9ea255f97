"""The live board: missions and readiness as web pages. It only reads."""
