"""Python runs this as it starts, if this folder is on PYTHONPATH. Child processes inherit that."""

from imitation import imitate, imitate_streams

imitate()
imitate_streams()
