"""The wording, tables and figures of every result, once, for the window, the reports and the command line."""
