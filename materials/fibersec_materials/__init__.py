"""The material laws that come with fibersec."""
