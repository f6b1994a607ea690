"""One writer a format. Each turns an ``ExportSet`` into a stream of strings or bytes.

Start at ``formats``, which says what files a format makes; ``output`` puts them on disk. Writers
hold one text at a time, and decide nothing about rights: they write all that they are given.
"""
