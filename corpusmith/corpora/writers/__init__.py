"""One writer a format. Each turns an edition into a stream of strings."""
