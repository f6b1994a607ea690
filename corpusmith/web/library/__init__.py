"""A library in the browser: ``site`` has its state, and the other modules its own pages."""
