"""The files of the index: how they are written, merged, checked and opened."""
