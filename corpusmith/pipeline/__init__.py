"""The work done on a corpus folder; it ties the subject packages to the store."""
