"""The analyses and theories that come with fibersec."""
