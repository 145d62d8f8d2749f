"""Studies: many solves of one network. A replay follows a timeline, and a what-if tries failures.

A study's folder is a run folder with three more files: its record, a table and a page.
"""
