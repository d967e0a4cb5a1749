"""What each version of the project file holds, apart from the classes that the program works with.

Only keys that version 1 lacked may be absent, and unknown keys are refused, so a file never loses a value in silence.
"""
