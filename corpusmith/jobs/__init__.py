"""Long work on a corpus, each job in a process of its own that outlives whoever started it.

Start with ``queue.Jobs``, which starts, lists and cancels the jobs of one corpus. A job is a list
of ``steps``, such as adding files and then building. ``runner`` is the job's process; it keeps the
job's ``records`` up to date through ``reporter``, and ``advice`` rewords messages for the browser.
``uploads`` holds the files that a job is to read. ``timetable`` starts a job for each of the
crawler's schedules when that is due.
"""
