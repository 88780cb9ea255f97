"""The way out. Each channel is one module, with its adapter and its registration: see `base.Channel`."""
