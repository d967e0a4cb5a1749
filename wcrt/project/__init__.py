"""The one document that the window edits, and its file."""
