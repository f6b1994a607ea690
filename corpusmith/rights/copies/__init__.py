"""Knowing a text by its content, and finding the copies of barred and erased texts.

``letters`` reduces a text to what is compared, ``sketch`` digests that, and ``finder`` looks for
sketches in other texts. ``contents`` reads and sketches stored texts, and ``search`` compares them.
``links`` has the result; it alone loads no NumPy, and is all that a query needs.
"""
