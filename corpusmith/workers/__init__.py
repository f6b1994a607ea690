"""Local worker processes and the cluster."""
